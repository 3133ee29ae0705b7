"""The verdict of `converge` on a real ladder, which hangs on the default atmosphere."""


def test_the_weak_polytropic_wave_dies_on_the_grid_as_in_the_paper(program):
    report = program.json("converge", "polytropic", "--zones", "289,578", "--no-response",
                          "--set", "forcing.amplitude=1.54e-5", "-o", "out")
    assert report["dissipation"] == "numerical"
