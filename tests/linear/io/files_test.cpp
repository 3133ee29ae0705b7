#include "linear/io/files.hpp"

#include <sys/resource.h>
#include <sys/stat.h>

#include <csignal>
#include <numeric>
#include <thread>

#include "linear/io/errors.hpp"
#include "linear/io/hdf5.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/places.hpp"

using namespace discwave;
namespace fs = std::filesystem;

namespace {

long entries(const test::Scratch& scratch) {
  return std::distance(fs::directory_iterator(scratch.path()), {});
}

/// While this lives no file can grow beyond `bytes`, as on a full disk.
class SizeLimit {
 public:
  explicit SizeLimit(rlim_t bytes) : handler_(std::signal(SIGXFSZ, SIG_IGN)) {
    getrlimit(RLIMIT_FSIZE, &before_);
    const rlimit lowered{bytes, before_.rlim_max};
    setrlimit(RLIMIT_FSIZE, &lowered);
  }
  ~SizeLimit() {
    setrlimit(RLIMIT_FSIZE, &before_);
    std::signal(SIGXFSZ, handler_);
  }

 private:
  rlimit before_{};
  void (*handler_)(int);
};

std::vector<double> counting(std::size_t length) {
  std::vector<double> values(length);
  std::iota(values.begin(), values.end(), 1.0);
  return values;
}

Field counting_field(std::size_t rows, std::size_t columns) {
  Field field(rows, columns);
  std::iota(field.values().begin(), field.values().end(), 0.5);
  return field;
}

void write_sample(const fs::path& path, std::size_t rows, std::size_t columns) {
  Hdf5Writer file(path);
  file.text_attribute("/", "case", std::string(70'000, 'x') + "ε");
  file.axis("/profiles/radius", counting(rows), "radius");
  file.axis("/mean/theta", counting(columns), "angle");
  file.profile("/profiles/flux", counting(rows), "/profiles/radius", "flux");
  file.field("/mean/energy", counting_field(rows, columns), "/profiles/radius", "/mean/theta", "energy");
  file.field("/mean/wave", ComplexField(rows, columns, {1, -2}), "/profiles/radius", "/mean/theta", "wave");
  file.real_attribute("/summary/run", "amplitude", 0.1);
  file.integer_attribute("/summary/run", "steps", (std::int64_t{1} << 60) + 1);
  file.commit();
}

}  // namespace

TEST_CASE("a file takes its name only when it is committed") {
  const test::Scratch scratch;
  const auto path = scratch.write("out", "old");
  {
    const PendingFile first(path);
    const PendingFile second(path);
    CHECK(first.path() != second.path());
  }
  CHECK(test::contents(path) == "old");
  const auto secret = fs::perms::owner_read | fs::perms::owner_write;
  fs::permissions(path, secret);
  write_file(path, "new");
  CHECK(test::contents(path) == "new");
  CHECK(fs::status(path).permissions() == secret);
  CHECK(entries(scratch) == 1);
}

TEST_CASE("what a killed writer left behind is cleared by the next") {
  const test::Scratch scratch;
  scratch.write(PendingFile(scratch / "out").path().filename(), "half of a long file");
  write_file(scratch / "out", "whole");
  CHECK(test::contents(scratch / "out") == "whole");
  CHECK(entries(scratch) == 1);
}

TEST_CASE("checking an output clears the folder of dead writers' files, and of nothing else") {
  const test::Scratch scratch;
  const PendingFile living(scratch / "living");
  const auto dead = scratch.write(".dead.h5.3.partial", "half");
  const auto users = scratch.write(".notes.partial", "mine");
  const auto far = scratch.write(".far.h5.0.partial", "half");
  scratch.write(".far.h5.0.partial.discwave-lock", "another machine");
  require_writable_file(scratch / "out");
  CHECK_FALSE(fs::exists(dead));
  for (const auto& kept : {living.path(), users, far}) CHECK(fs::exists(kept));
}

TEST_CASE("a link is written through, and a pipe is not replaced") {
  const test::Scratch scratch;
  fs::create_symlink(scratch.write("real", "old"), scratch / "link");
  write_file(scratch / "link", "new");
  CHECK(test::contents(scratch / "real") == "new");
  REQUIRE(mkfifo((scratch / "pipe").c_str(), 0600) == 0);
  CHECK_THROWS_WITH(write_file(scratch / "pipe", "x"), ContainsSubstring("not a regular file"));
  CHECK(fs::is_fifo(scratch / "pipe"));
}

TEST_CASE("an output that cannot be written is bad input, and checking leaves nothing behind") {
  const test::Scratch scratch;
  require_writable_file(scratch / std::string(255, 'n'));
  require_writable_folder(scratch.path());
  CHECK(entries(scratch) == 0);
  CHECK_THROWS_AS(require_writable_file(""), InputError);
  CHECK_THROWS_AS(require_writable_file(scratch / std::string(256, 'n')), InputError);
  CHECK_THROWS_WITH(require_writable_file(scratch / "no/out.h5"), ContainsSubstring("there is no folder"));
  CHECK_THROWS_WITH(require_writable_file(scratch.path()), ContainsSubstring("it is a folder"));
  CHECK_THROWS_WITH(require_writable_folder(scratch.write("file", "")), ContainsSubstring("not a folder"));
  CHECK_THROWS_AS(require_writable_folder(scratch / "file/below"), InputError);
  require_writable_folder(scratch / "a/b");
  CHECK(fs::is_directory(scratch / "a/b"));
}

TEST_CASE("HDF5 gives back what was written, also across several chunks") {
  const test::Scratch scratch;
  write_sample(scratch / "a.h5", 1001, 301);
  const Hdf5Reader file(scratch / "a.h5");
  CHECK((file.text_attribute("/", "case") == std::string(70'000, 'x') + "ε"));
  CHECK(file.text_attribute("/mean/energy", "description") == "energy");
  CHECK(file.real_attribute("/summary/run", "amplitude") == 0.1);
  CHECK(file.integer_attribute("/summary/run", "steps") == (std::int64_t{1} << 60) + 1);
  CHECK(file.values("/profiles/flux") == counting(1001));
  CHECK(file.shape("/mean/energy") == std::vector<std::size_t>{1001, 301});
  CHECK((file.field("/mean/energy") == counting_field(1001, 301)));
  CHECK((file.complex_field("/mean/wave") == ComplexField(1001, 301, {1, -2})));
  CHECK(file.members("/mean") == std::vector<std::string>{"energy", "radius", "theta", "wave"});
  CHECK(fs::file_size(scratch / "a.h5") < 1.03 * 24 * 1001 * 301);
}

TEST_CASE("an HDF5 object that is missing or of another kind is named") {
  const test::Scratch scratch;
  write_sample(scratch / "a.h5", 4, 3);
  const Hdf5Reader file(scratch / "a.h5");
  CHECK_FALSE(file.has("/no/such/thing"));
  CHECK_FALSE(file.has_attribute("/no", "thing"));
  CHECK_THROWS_WITH(file.values("/state/density"), ContainsSubstring("a.h5: /state/density is missing"));
  CHECK_THROWS_WITH(file.field("/profiles/flux"), ContainsSubstring("has 1 dimensions"));
  CHECK_THROWS_WITH(file.complex_field("/mean/energy"), ContainsSubstring("is not complex"));
  CHECK_THROWS_WITH(file.text_attribute("/summary/run", "steps"), ContainsSubstring("is not text"));
  CHECK_THROWS_WITH(file.integer_attribute("/summary/run", "amplitude"),
                    ContainsSubstring("not a whole number"));
  CHECK_THROWS_AS(file.real_attribute("/", "case"), InputError);
  CHECK_THROWS_AS(file.values("/mean"), InputError);

  Hdf5Writer other(scratch / "b.h5");
  other.axis("/r", counting(3), "r");
  CHECK_THROWS_WITH(other.profile("/f", counting(4), "/r", "f"), ContainsSubstring("4 values along /r"));
}

TEST_CASE("a truncated or damaged HDF5 file is refused") {
  const test::Scratch scratch;
  write_sample(scratch / "a.h5", 200, 100);
  std::string bytes = test::contents(scratch / "a.h5");
  CHECK_FALSE(is_hdf5(scratch.write("text", "z,T\n")));
  CHECK_FALSE(is_hdf5(scratch / "missing"));
  CHECK_THROWS_WITH(Hdf5Reader(scratch / "text"), ContainsSubstring("cannot read it as HDF5"));
  CHECK_THROWS_WITH(Hdf5Reader(scratch.write("cut", bytes.substr(0, bytes.size() - 1))),
                    ContainsSubstring("truncated"));

  const double inside = 10'000.5;
  bytes.at(bytes.find(std::string_view(reinterpret_cast<const char*>(&inside), sizeof inside))) ^= 1;
  CHECK_THROWS_WITH(Hdf5Reader(scratch.write("flipped", bytes)).field("/mean/energy"),
                    ContainsSubstring("/mean/energy is damaged"));
}

TEST_CASE("a disk that fills at any point leaves the old file, and the library in working order") {
  const test::Scratch scratch;
  write_sample(scratch / "whole.h5", 200, 100);
  const auto path = scratch.write("out.h5", "old");
  const auto fails = [](rlim_t bytes, const auto& write) {
    const SizeLimit limit(bytes);
    try {
      write();
    } catch (const IoError& error) {
      return std::string(error.what());
    }
    return std::string("nothing failed");
  };
  for (rlim_t bytes = 0; bytes < fs::file_size(scratch / "whole.h5"); bytes += 9973) {
    REQUIRE_THAT(fails(bytes, [&] { write_sample(path, 200, 100); }),
                 ContainsSubstring("out.h5: cannot write it: File too large"));
  }
  CHECK_THAT(fails(5, [&] { write_file(path, "0123456789"); }), ContainsSubstring("File too large"));
  CHECK(test::contents(path) == "old");
  CHECK(entries(scratch) == 2);
  write_sample(path, 200, 100);
  CHECK((test::contents(path) == test::contents(scratch / "whole.h5")));
}

TEST_CASE("threads may write HDF5 files at once") {
  const test::Scratch scratch;
  {
    std::vector<std::thread> threads(4);
    for (std::size_t index = 0; index < threads.size(); ++index) {
      threads[index] = std::thread(write_sample, scratch / std::to_string(index), 20 + index, 10);
    }
    for (auto& thread : threads) thread.join();
  }
  for (std::size_t index = 0; index < 4; ++index) {
    CHECK((Hdf5Reader(scratch / std::to_string(index)).field("/mean/energy") ==
           counting_field(20 + index, 10)));
  }
}
