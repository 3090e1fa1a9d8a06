// The constants that decide how calls share a server, each with its trade-off.
// What an operator may change is in limits.h.

#ifndef PRIMEAP_SERVER_SCHEDULER_TUNING_H_
#define PRIMEAP_SERVER_SCHEDULER_TUNING_H_

#include <chrono>
#include <cstddef>
#include <cstdint>

namespace primeap::server {

using Clock = std::chrono::steady_clock;

// Turns

// A turn while a small or new call waits; also how long a large call counts as
// new. Longer lets more calls finish in one turn, but delays those behind them.
inline constexpr std::chrono::milliseconds kSlice{2};

// A turn among old calls alone. In a virtual machine a switch can cost 100 us.
inline constexpr std::chrono::milliseconds kLongSlice{10};

// How far one queue's time on the workers may get ahead of another's. More
// absorbs a larger burst of short calls, but later ones then wait that much
// longer while the other queues catch up.
inline constexpr Clock::duration kMaxLead = std::chrono::milliseconds(20);

// How often a thread that waits for a worker asks whether it is still wanted. A
// job is woken if it is cancelled, so it need only ask about time limits and
// shutdown; asking often would have a full queue burn a share of a core. Its
// helpers are few, and are not woken.
inline constexpr std::chrono::milliseconds kQueuePoll{500};
inline constexpr std::chrono::milliseconds kHelperQueuePoll{20};

// Small calls

// The most that a small call costs by its plan. More would let callers of
// larger ones delay the smallest; less would leave out a few triples of the
// default size.
inline constexpr std::chrono::milliseconds kSmallCall{4};

// The most that a tiny call costs: about twice what gRPC spends on any call.
// It runs on a thread that handles events, and so delays those.
inline constexpr std::chrono::microseconds kTinyCall{300};

// Past its limits, a server keeps a reserve for small calls: one place for
// every so many that the limits allow.
inline constexpr uint32_t kCallsPerReservedPlace = 16;

// A call that has computed for this long is no longer small, whatever its
// request suggested. It is several times what a slow CPU needs for the largest.
inline constexpr std::chrono::milliseconds kLongestSmallCall{100};

// A small request comes with its headers, so one that is this late is large, or
// will never come.
inline constexpr std::chrono::milliseconds kLatestSmallRequest{100};

// Memory

// What one piece of a job should take at most. It holds enough word-size
// triples to make the cost of a message small beside theirs.
inline constexpr uint64_t kPieceBytes = 128 << 10;

// What every open call may hold without asking: a piece, and a usual message on
// its way. A server can hold max_calls times this, beyond max_buffered_bytes.
inline constexpr uint64_t kOwnBytes = 192 << 10;

// The most that one job's pieces take together, however many workers help it.
// Less would leave workers idle behind a slow piece.
inline constexpr uint64_t kWindowBytes = 1536 << 10;

// The cost of a lone triple varies as much as its mean, so each helper needs
// room for a few pieces to run ahead of a slow one.
inline constexpr size_t kPiecesAheadPerHelper = 6;

// gRPC tells a request's size only when all of it has arrived, so requests on
// their way show only as heap that no call accounts for. Past this much of it,
// all but kSparedArrivals of them are refused. It must be well above what gRPC
// itself needs for a full server's calls and connections.
inline constexpr uint64_t kMaxUnaccountedBytes = 64 << 20;
inline constexpr size_t kSparedArrivals = 4;

// How often stalled calls are looked for; and how often while more requests
// than kSparedArrivals are on their way, at perhaps a megabyte a millisecond.
inline constexpr std::chrono::milliseconds kSweepPeriod{100};
inline constexpr std::chrono::milliseconds kArrivalSweepPeriod{5};

// Refusals

// The mean pause that a refused caller is asked to make. Less would spend more
// of a full server on refusals; more would leave it idle after a burst.
inline constexpr std::chrono::milliseconds kRetryPause{100};

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_SCHEDULER_TUNING_H_
