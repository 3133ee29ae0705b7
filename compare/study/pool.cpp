#include "compare/study/pool.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <set>
#include <thread>
#include <utility>

#include "linear/io/errors.hpp"

namespace discwave {
namespace {

/// What the workers and the caller's thread share.
class Pool {
 public:
  Pool(std::vector<Job> jobs, int threads)
      : jobs_(std::move(jobs)), done_(jobs_.size()), threads_(threads), free_threads_(threads) {}
  Pool(const Pool&) = delete;
  Pool& operator=(const Pool&) = delete;

  ~Pool() {
    stopping_ = true;
    for (auto& worker : workers_) worker.join();
  }

  void run(const std::string& task, const Monitor& monitor) {
    std::set<std::string> said;
    for (bool busy = true; busy;) {
      if (monitor.should_stop()) stopping_ = true;
      std::unique_lock lock(mutex_);
      while (!stopping_ && free_threads_ > 0 && workers_.size() < jobs_.size()) start_next();
      if (free_threads_ < threads_) job_ended_.wait_for(lock, std::chrono::milliseconds(100));
      busy = free_threads_ < threads_ || (!stopping_ && workers_.size() < jobs_.size());
      const auto messages = std::exchange(messages_, {});
      const double done = share_done();
      lock.unlock();
      for (const auto& message : messages) {
        if (said.insert(message.text).second)
          (message.is_warning ? monitor.warn : monitor.note)(message.text);
      }
      monitor.progress(task, done);
    }
    if (error_) std::rethrow_exception(error_);
    if (interrupted_ || workers_.size() < jobs_.size()) {
      throw Stopped(
          "stopped with the finished runs and checkpoints saved; the same command goes on from there");
    }
  }

 private:
  struct Message {
    bool is_warning;
    std::string text;
  };

  void start_next() {
    const std::size_t index = workers_.size();
    double waiting = 0;
    for (std::size_t later = index; later < jobs_.size(); ++later) waiting += jobs_[later].cost;
    const int threads = threads_for_job(jobs_[index].cost, waiting, threads_, free_threads_);
    workers_.emplace_back([this, index, threads] { work(index, threads); });
    free_threads_ -= threads;
  }

  void work(std::size_t index, int threads) {
    bool interrupted = false;
    std::exception_ptr error;
    try {
      jobs_[index].work(threads, monitor_for(index));
    } catch (const Stopped&) {
      interrupted = true;
    } catch (...) {
      error = std::current_exception();
    }
    const std::lock_guard lock(mutex_);
    if (interrupted || error) {
      stopping_ = interrupted_ = true;
      if (!error_) error_ = error;
    } else {
      done_[index] = 1;
    }
    free_threads_ += threads;
    job_ended_.notify_one();
  }

  Monitor monitor_for(std::size_t index) {
    const auto post = [this](bool is_warning) {
      return [this, is_warning](const std::string& text) {
        const std::lock_guard lock(mutex_);
        messages_.push_back({is_warning, text});
      };
    };
    return {.progress =
                [this, index](const std::string&, double done) {
                  const std::lock_guard lock(mutex_);
                  done_[index] = std::max(done_[index], done);  // a job may begin a second attempt
                },
            .note = post(false),
            .warn = post(true),
            .should_stop = [this] { return stopping_.load(); }};
  }

  [[nodiscard]] double share_done() const {
    double done = 0;
    double total = 0;
    for (std::size_t index = 0; index < jobs_.size(); ++index) {
      done += jobs_[index].cost * done_[index];
      total += jobs_[index].cost;
    }
    return total > 0 ? done / total : 0;
  }

  std::vector<Job> jobs_;
  std::vector<std::thread> workers_;  ///< one for each job begun
  std::atomic<bool> stopping_ = false;

  std::mutex mutex_;  ///< guards what follows
  std::condition_variable job_ended_;
  std::vector<double> done_;
  std::vector<Message> messages_;
  int threads_;
  int free_threads_;
  bool interrupted_ = false;
  std::exception_ptr error_;
};

}  // namespace

int threads_for_job(double cost, double waiting_cost, int threads, int free_threads) {
  const double share = waiting_cost > 0 ? cost / waiting_cost : 0;
  return std::clamp(static_cast<int>(std::lround(threads * share)), 1, free_threads);
}

void run_jobs(std::vector<Job> jobs, int threads, const std::string& task, const Monitor& monitor) {
  if (jobs.empty()) return;
  std::ranges::stable_sort(jobs, std::greater{}, &Job::cost);
  Pool(std::move(jobs), std::max(threads, 1)).run(task, monitor);
}

}  // namespace discwave
