#include "nonlinear/mesh/ranks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <exception>
#include <thread>

#ifdef DISCWAVE_MPI
#include <mpi.h>
#endif

#include "linear/io/errors.hpp"
#include "nonlinear/mesh/launcher.hpp"

namespace discwave {

namespace {

/// As it was at the start: starting MPI changes the environment.
const Launch& launch() {
  static const Launch first = this_launch();
  return first;
}

}  // namespace

int RankSession::launched() { return std::max(launch().ranks, Ranks::world().count()); }

void Ranks::require_same(const std::string& what, const std::string& text) const {
  if (count_ == 1) return;
  std::vector<double> bytes(text.begin(), text.end());
  auto size = static_cast<double>(bytes.size());
  broadcast({&size, 1});
  bytes.resize(static_cast<std::size_t>(size));
  broadcast(bytes);
  together([&] {
    const std::string roots(bytes.begin(), bytes.end());
    if (roots == text) return;
    const auto same = std::string_view(text.data(), std::ranges::mismatch(text, roots).in1 - text.begin());
    const std::size_t start = same.rfind('\n') + 1;
    const auto line = [&](const std::string& all) {
      return all.substr(start, std::min<std::size_t>(all.find('\n', start) - start, 200));
    };
    throw InputError(fmt::format(
        "the ranks share one run, so they must agree on {}: rank 0 has '{}', and rank {} has '{}'", what,
        line(roots), index_, line(text)));
  });
}

double Ranks::greatest(double value) const {
  take_greatest({&value, 1});
  return value;
}

void Ranks::trade(Trade with_previous, Trade with_next) const {
  trade({{index_ - 1, with_previous}, {index_ + 1, with_next}}, [] { return false; });
}

void Ranks::on_root(const std::function<void()>& work) const {
  together([&] {
    if (is_root()) work();
  });
}

#ifdef DISCWAVE_MPI

namespace {

bool started = false;
MPI_Comm failed_ranks;  // apart from the world, where the other ranks may be in the middle of an exchange

int length(std::size_t size) {
  return static_cast<int>(size);
}  // The limit on zones keeps a field below 2³¹.

/// The sizes of all ranks' parts, and where each starts, on the root.
struct Parts {
  std::vector<int> sizes;
  std::vector<int> starts;
  std::size_t total = 0;

  Parts(std::size_t own, int ranks) : sizes(ranks), starts(ranks) {
    const int size = length(own);
    MPI_Gather(&size, 1, MPI_INT, sizes.data(), 1, MPI_INT, 0, MPI_COMM_WORLD);
    for (int rank = 0; rank < ranks; ++rank) {
      starts[rank] = length(total);
      total += sizes[rank];
    }
  }
};

}  // namespace

RankSession::RankSession() {
  if (!launch().shared) return;  // Starting MPI takes longer than most commands do.
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_dup(MPI_COMM_WORLD, &failed_ranks);
  started = true;
}

RankSession::~RankSession() {
  if (started) MPI_Finalize();
}

bool RankSession::all_have_failed() {
  if (!started) return true;
  MPI_Request request{};
  MPI_Ibarrier(failed_ranks, &request);
  int done = 0;
  for (int waited = 0; waited < 500 && done == 0; ++waited) {
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
    MPI_Test(&request, &done, MPI_STATUS_IGNORE);
  }
  return done != 0;
}

void RankSession::abort(int status) {
  if (started) MPI_Abort(MPI_COMM_WORLD, status);
  std::_Exit(status);
}

Ranks Ranks::world() {
  Ranks ranks;
  if (started) {
    MPI_Comm_rank(MPI_COMM_WORLD, &ranks.index_);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks.count_);
  }
  return ranks;
}

void Ranks::together(const std::function<void()>& work) const {
  if (count_ == 1) return work();
  enum Kind : char { none, input, numerical, stopped, other };
  std::string report(1, none);  // the kind of error, then its message
  const auto record = [&](Kind kind, const std::exception& error) {
    report = std::string(1, kind) + error.what();
  };
  try {
    work();
  } catch (const InputError& error) {
    record(input, error);
  } catch (const NumericalError& error) {
    record(numerical, error);
  } catch (const Stopped& error) {
    record(stopped, error);
  } catch (const std::exception& error) {
    record(other, error);
  }
  int first = report[0] == none ? count_ : index_;
  MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
  if (first == count_) return;
  int size = length(report.size());
  MPI_Bcast(&size, 1, MPI_INT, first, MPI_COMM_WORLD);
  report.resize(size);
  MPI_Bcast(report.data(), size, MPI_CHAR, first, MPI_COMM_WORLD);
  const std::string message = report.substr(1);
  if (report[0] == input) throw InputError(message);
  if (report[0] == numerical) throw NumericalError(message);
  if (report[0] == stopped) throw Stopped(message);
  throw IoError(message);
}

void Ranks::take_greatest(std::span<double> values) const {
  if (count_ > 1)
    MPI_Allreduce(MPI_IN_PLACE, values.data(), length(values.size()), MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
}

void Ranks::broadcast(std::span<double> values) const {
  if (count_ > 1) MPI_Bcast(values.data(), length(values.size()), MPI_DOUBLE, 0, MPI_COMM_WORLD);
}

std::vector<double> Ranks::gather(std::vector<double> own) const {
  if (count_ == 1) return own;
  const Parts parts(own.size(), count_);
  std::vector<double> all(parts.total);
  MPI_Gatherv(own.data(), length(own.size()), MPI_DOUBLE, all.data(), parts.sizes.data(), parts.starts.data(),
              MPI_DOUBLE, 0, MPI_COMM_WORLD);
  return all;
}

std::vector<double> Ranks::scatter(std::vector<double> all, std::size_t wanted) const {
  if (count_ == 1) return all;
  const Parts parts(wanted, count_);
  std::vector<double> own(wanted);
  MPI_Scatterv(all.data(), parts.sizes.data(), parts.starts.data(), MPI_DOUBLE, own.data(), length(wanted),
               MPI_DOUBLE, 0, MPI_COMM_WORLD);
  return own;
}

void Ranks::trade(const std::vector<Parcel>& parcels, const std::function<bool()>& meanwhile) const {
  if (count_ == 1) return;
  std::vector<MPI_Request> requests;
  requests.reserve(2 * parcels.size());
  for (const auto& [rank, goods] : parcels) {
    if (!goods.receive.empty()) {
      MPI_Irecv(goods.receive.data(), length(goods.receive.size()), MPI_DOUBLE, rank, 0, MPI_COMM_WORLD,
                &requests.emplace_back());
    }
    if (!goods.send.empty()) {
      MPI_Isend(goods.send.data(), length(goods.send.size()), MPI_DOUBLE, rank, 0, MPI_COMM_WORLD,
                &requests.emplace_back());
    }
  }
  int done = 0;
  do {
    MPI_Testall(length(requests.size()), requests.data(), &done, MPI_STATUSES_IGNORE);
  } while (done == 0 && meanwhile());
  MPI_Waitall(length(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
}

#else

RankSession::RankSession() = default;
RankSession::~RankSession() = default;
bool RankSession::all_have_failed() { return true; }
void RankSession::abort(int status) { std::_Exit(status); }

Ranks Ranks::world() { return {}; }
void Ranks::together(const std::function<void()>& work) const { work(); }
void Ranks::take_greatest(std::span<double>) const {}
void Ranks::broadcast(std::span<double>) const {}
std::vector<double> Ranks::gather(std::vector<double> own) const { return own; }
std::vector<double> Ranks::scatter(std::vector<double> all, std::size_t) const { return all; }
void Ranks::trade(const std::vector<Parcel>&, const std::function<bool()>&) const {}

#endif

}  // namespace discwave
