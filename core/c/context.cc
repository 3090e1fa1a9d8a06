#include "core/c/context.h"

#include <pthread.h>
#include <time.h>

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <new>
#include <optional>

#include "core/c/fork_gate.h"
#include "core/numbers/guest.h"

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

// The stack of a thread that we start: four times what primeap.h asks of the
// caller's, and not left to the system's default, which may be 128 KiB.
constexpr size_t kThreadStackBytes = size_t{1} << 20;

// So many pieces for each thread may wait for their delivery. More would ride
// out a slow piece, in more memory.
constexpr size_t kWindowPerThread = 8;

primeap_code Report(const absl::Status& status, primeap_context& context) {
  if (status.ok()) return PRIMEAP_OK;
  if (absl::IsResourceExhausted(status)) throw std::bad_alloc();
  context.long_message = static_cast<std::string>(status.message());
  context.message = context.long_message.c_str();
  context.details.head.Add("", GetRefusal(status));
  if (absl::IsInvalidArgument(status)) return PRIMEAP_INVALID;
  if (absl::IsCancelled(status)) return PRIMEAP_CANCELLED;
  return absl::IsOutOfRange(status) ? PRIMEAP_EXHAUSTED : PRIMEAP_INTERNAL;
}

// One call of primeap_context::Spread. The caller's thread delivers each piece
// when its turn comes, and between those computes pieces as its helpers do.
class Team {
 public:
  Team(uint64_t pieces, size_t threads, const Threads::ComputePiece& compute)
      : pieces_(pieces),
        compute_(compute),
        window_(threads * kWindowPerThread) {
    helpers_.reserve(threads);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, kThreadStackBytes);
    // If the system gives no more threads, those that there are do the work.
    for (pthread_t helper;
         helpers_.size() + 1 < threads &&
         pthread_create(&helper, &attributes, Help, this) == 0;) {
      helpers_.push_back(helper);
    }
    pthread_attr_destroy(&attributes);
  }

  ~Team() {
    const Resting resting;
    {
      const std::lock_guard lock(mutex_);
      is_over_ = true;
    }
    changed_.notify_all();
    for (const pthread_t helper : helpers_) pthread_join(helper, nullptr);
  }

  absl::Status Lead(const Checkpoint& checkpoint) {
    while (delivered_ < pieces_) {
      PRIMEAP_RETURN_IF_STOPPED(checkpoint);
      std::optional<absl::StatusOr<Threads::Delivery>> made;
      if (const std::lock_guard lock(mutex_);
          window_[delivered_ % window_.size()]) {
        made.swap(window_[delivered_++ % window_.size()]);
      }
      if (made) {
        changed_.notify_all();
        PRIMEAP_RETURN_IF_ERROR(made->ok() ? (**made)() : made->status());
      } else if (!ComputeNext(checkpoint)) {
        Await([&] { return window_[delivered_ % window_.size()].has_value(); });
      }
    }
    return absl::OkStatus();
  }

 private:
  static void* Help(void* argument) {
    Team& team = *static_cast<Team*>(argument);
    const Computing computing;
    const OwnState own;
    const Checkpoint checkpoint = [&team] {
      LetForkPass();
      return !team.is_over_;
    };
    while (!team.is_over_) {
      if (!team.ComputeNext(checkpoint)) {
        team.Await([&] { return team.is_over_ || team.MayStartPiece(); });
      }
    }
    return nullptr;
  }

  bool MayStartPiece() const {
    return started_ < std::min(pieces_, delivered_ + window_.size());
  }

  // False if there is no piece to start.
  bool ComputeNext(const Checkpoint& checkpoint) {
    std::unique_lock lock(mutex_);
    if (!MayStartPiece()) return false;
    const uint64_t piece = started_++;
    lock.unlock();
    // Neither of these two needs memory, as they have no message.
    absl::StatusOr<Threads::Delivery> made = absl::InternalError("");
    try {
      made = compute_(piece, checkpoint);
    } catch (const std::bad_alloc&) {
      made = absl::ResourceExhaustedError("");
    } catch (const std::exception&) {
      // An exception must not leave a thread, so it is the internal error.
    }
    lock.lock();
    window_[piece % window_.size()] = std::move(made);
    changed_.notify_all();
    return true;
  }

  // Waits for no longer than the caller's callback may be kept waiting.
  template <class Condition>
  void Await(const Condition& condition) {
    const Resting resting;
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, kCancelPeriod, condition);
  }

  const uint64_t pieces_;
  const Threads::ComputePiece& compute_;
  std::vector<pthread_t> helpers_;
  std::mutex mutex_;
  std::condition_variable changed_;
  // Piece i waits at i modulo its size.
  std::vector<std::optional<absl::StatusOr<Threads::Delivery>>> window_;
  uint64_t started_ = 0;
  uint64_t delivered_ = 0;
  std::atomic<bool> is_over_ = false;
};

}  // namespace

primeap_code Run(primeap_context* context,
                 absl::FunctionRef<absl::Status()> work) {
  if (context == nullptr) return PRIMEAP_INVALID;
  const Computing computing;
  const OwnState own;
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
    const primeap::HostState host;
    is_cancelled = cancel(cancel_data) != 0;
    if (!is_cancelled) {
      cancel_is_due = primeap::c::CoarseNow() + primeap::c::kCancelPeriod;
    }
  }
  return !is_cancelled;
}

absl::Status primeap_context::Spread(uint64_t pieces, uint64_t /*piece_bytes*/,
                                     const ComputePiece& compute) {
  if (threads > 1 && pieces > 1) {
    return primeap::c::Team(pieces, std::min<uint64_t>(threads, pieces),
                            compute)
        .Lead(may_go_on);
  }
  for (uint64_t piece = 0; piece < pieces; ++piece) {
    PRIMEAP_RETURN_IF_STOPPED(may_go_on);
    PRIMEAP_ASSIGN_OR_RETURN(const Delivery deliver, compute(piece, may_go_on));
    PRIMEAP_RETURN_IF_ERROR(deliver());
  }
  return absl::OkStatus();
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
