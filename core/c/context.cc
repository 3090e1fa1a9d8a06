#include "core/c/context.h"

#include <mpfr.h>
#include <time.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <future>
#include <mutex>
#include <new>
#include <system_error>

#include "core/c/fork_gate.h"

namespace primeap::c {
namespace {

constexpr unsigned kMostThreads = 1024;

// A callback may be slow: Python's waits for the interpreter's lock. Asking it
// less often would delay a cancellation.
constexpr std::chrono::milliseconds kCancelPeriod(20);

// Checkpoints come every few microseconds, and this clock costs the least.
std::chrono::nanoseconds CoarseNow() {
  timespec now;
#ifdef CLOCK_MONOTONIC_COARSE
  clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
#else
  clock_gettime(CLOCK_MONOTONIC, &now);
#endif
  return std::chrono::seconds(now.tv_sec) +
         std::chrono::nanoseconds(now.tv_nsec);
}

// MPFR's range of exponents and its flags belong to the thread, and so to any
// other user of MPFR on it. While this lives, the core has the defaults.
class OwnMpfrState {
 public:
  OwnMpfrState() {
    mpfr_set_emin(MPFR_EMIN_DEFAULT);
    mpfr_set_emax(MPFR_EMAX_DEFAULT);
  }
  ~OwnMpfrState() {
    mpfr_set_emin(emin_);
    mpfr_set_emax(emax_);
    mpfr_flags_restore(flags_, MPFR_FLAGS_ALL);
  }

 private:
  const mpfr_exp_t emin_ = mpfr_get_emin();
  const mpfr_exp_t emax_ = mpfr_get_emax();
  const mpfr_flags_t flags_ = mpfr_flags_save();
};

primeap_code Report(const absl::Status& status, primeap_context& context) {
  if (status.ok()) return PRIMEAP_OK;
  context.long_message = static_cast<std::string>(status.message());
  context.message = context.long_message.c_str();
  context.details.head.Add("", GetRefusal(status));
  if (absl::IsInvalidArgument(status)) return PRIMEAP_INVALID;
  if (absl::IsCancelled(status)) return PRIMEAP_CANCELLED;
  return absl::IsOutOfRange(status) ? PRIMEAP_EXHAUSTED : PRIMEAP_INTERNAL;
}

// The pieces of primeap_context::Share, which threads take in sequence.
class SharedWork {
 public:
  using Work = absl::FunctionRef<absl::Status(size_t, const Checkpoint&)>;

  SharedWork(size_t count, Work work) : end_(count), work_(work) {}

  void TakePieces(const Checkpoint& may_go_on) {
    try {
      for (size_t i = next_++; i < end_; i = next_++) {
        absl::Status status = work_(i, [&] { return may_go_on() && i < end_; });
        if (!status.ok()) EndAt(i, std::move(status));
      }
    } catch (...) {
      Stop();
      throw;
    }
  }

  void Stop() { EndAt(0, absl::CancelledError("cancelled")); }
  const absl::Status& status() const { return status_; }

 private:
  void EndAt(size_t piece, absl::Status status) {
    const std::lock_guard lock(mutex_);
    if (piece >= end_) return;
    end_ = piece;
    status_ = std::move(status);
  }

  std::atomic<size_t> next_ = 0;
  std::atomic<size_t> end_;  // Pieces from here on are of no use.
  Work work_;
  std::mutex mutex_;
  absl::Status status_;
};

}  // namespace

primeap_code Run(primeap_context* context,
                 absl::FunctionRef<absl::Status()> work) {
  if (context == nullptr) return PRIMEAP_INVALID;
  const Computing computing;
  const OwnMpfrState mpfr_state;
  context->is_cancelled = false;
  context->message = "";
  context->details.head = {};
  // Anything else that unwinds is the end of the thread, and must pass.
  try {
    const absl::Status status = work();
    return Report(status, *context);
  } catch (const std::bad_alloc&) {
    context->message = "memory has run out";
    return PRIMEAP_NO_MEMORY;
  } catch (const std::exception&) {
    context->message = "primeap met an unexpected exception";
    return PRIMEAP_INTERNAL;
  }
}

absl::Status ForEachParameter(
    const char* const* parameters,
    absl::FunctionRef<absl::Status(const char*, const char*)> set) {
  for (; parameters != nullptr && *parameters != nullptr; parameters += 2) {
    if (parameters[1] == nullptr) {
      return ToStatus({"parameters", "the last name has no value"});
    }
    PRIMEAP_RETURN_IF_ERROR(set(parameters[0], parameters[1]));
  }
  return absl::OkStatus();
}

std::vector<std::string_view> SplitNames(std::string_view names) {
  std::vector<std::string_view> split;
  split.reserve(std::count(names.begin(), names.end(), ',') + 1);
  for (size_t end; (end = names.find(',')) != names.npos;) {
    split.push_back(names.substr(0, end));
    names.remove_prefix(end + 1);
  }
  split.push_back(names);
  return split;
}

}  // namespace primeap::c

bool primeap_context::MayGoOn() {
  primeap::c::LetForkPass();
  if (cancel != nullptr && !is_cancelled &&
      primeap::c::CoarseNow() >= cancel_is_due) {
    const primeap::c::Resting resting;
    is_cancelled = cancel(cancel_data) != 0;
    if (!is_cancelled) {
      cancel_is_due = primeap::c::CoarseNow() + primeap::c::kCancelPeriod;
    }
  }
  return !is_cancelled;
}

absl::Status primeap_context::Share(size_t count,
                                    primeap::c::SharedWork::Work work) {
  primeap::c::SharedWork shared(count, work);
  const auto help = [&shared] {
    const primeap::c::Computing computing;
    shared.TakePieces([] {
      primeap::c::LetForkPass();
      return true;
    });
  };
  // The future of a thread joins it when it goes.
  std::vector<std::future<void>> helpers;
  try {
    while (helpers.size() + 1 < std::min(threads, count)) {
      helpers.push_back(std::async(std::launch::async, help));
    }
  } catch (const std::system_error&) {
    // The system gives no more threads, so those that there are do the work.
  }
  shared.TakePieces(checkpoint);
  for (std::future<void>& helper : helpers) {
    for (bool has_ended = false; !has_ended;) {
      if (!MayGoOn()) shared.Stop();
      const primeap::c::Resting resting;
      has_ended = helper.wait_for(primeap::c::kCancelPeriod) ==
                  std::future_status::ready;
    }
    helper.get();
  }
  return shared.status();
}

const char* primeap_version() { return PRIMEAP_VERSION; }

primeap_context* primeap_context_new() {
  return new (std::nothrow) primeap_context;
}

void primeap_context_free(primeap_context* context) { delete context; }

void primeap_context_set_threads(primeap_context* context, unsigned threads) {
  if (context == nullptr) return;
  context->threads = std::clamp(threads, 1u, primeap::c::kMostThreads);
}

void primeap_context_set_cancel(primeap_context* context,
                                int (*cancel)(void* data), void* data) {
  if (context == nullptr) return;
  context->cancel = cancel;
  context->cancel_data = data;
  context->cancel_is_due = {};
}

const char* primeap_error_message(const primeap_context* context) {
  return context == nullptr ? "context: must not be NULL" : context->message;
}

const primeap_table* primeap_error_details(const primeap_context* context) {
  return context == nullptr ? nullptr : &context->details;
}
