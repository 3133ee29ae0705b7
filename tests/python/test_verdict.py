"""The signs that `converge` reads from a real ladder."""


def test_the_weak_polytropic_wave_goes_further_on_a_finer_grid_as_in_the_paper(program):
    report = program.json("converge", "polytropic", "--zones", "289,578", "--no-response",
                          "--set", "forcing.amplitude=1.54e-5", "-o", "out")
    assert report["signs"][0]["points_to"] == "numerical"
    assert report["dissipation"] != "physical"
    assert (report["settling_command"] is None) == (report["dissipation"] == "numerical")
