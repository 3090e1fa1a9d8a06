#include "primeap/generator.h"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <exception>
#include <memory>
#include <mutex>
#include <span>
#include <utility>

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "core/kernels/tuning.h"
#include "core/numbers/guest.h"
#include "core/numbers/status_macros.h"
#include "core/numbers/words.h"
#include "core/progression/draws.h"
#include "core/random/key_stream.h"
#include "core/search/extras.h"
#include "core/search/search.h"
#include "primeap/fields.h"

namespace primeap {
namespace {

// A Search from a small pool that all threads share. A new one makes some fifty
// allocations, and at word sizes their page faults can double the cost of a
// batch. Only memory is reused: no result depends on what ran before.
class BorrowedSearch {
 public:
  explicit BorrowedSearch(const SearchShape& shape) {
    {
      const std::lock_guard lock(pool_.mutex);
      for (std::unique_ptr<Search>& idle : pool_.latest_first) {
        if (idle == nullptr || idle->shape() != shape) continue;
        search_ = std::move(idle);
        return;
      }
    }
    search_ = std::make_unique<Search>(shape);
  }

  // It allocates nothing. A search that an exception left may be in any state,
  // so that one is dropped; and so is the oldest, once the lock is gone.
  ~BorrowedSearch() {
    if (std::uncaught_exceptions() > exceptions_) return;
    const std::lock_guard lock(pool_.mutex);
    for (std::unique_ptr<Search>& idle : pool_.latest_first) {
      if (search_ != nullptr) idle.swap(search_);
    }
  }

  Search& get() const { return *search_; }

 private:
  // Busy threads hold theirs nearly all the time, so this need not grow with
  // the cores. An idle Search usually holds about 300 KiB.
  struct Pool {
    std::mutex mutex;
    std::array<std::unique_ptr<Search>, 8> latest_first;
  };

  static Pool& ThePool() {
    static auto& pool = *new Pool;
    return pool;
  }

  Pool& pool_ = ThePool();
  const int exceptions_ = std::uncaught_exceptions();
  std::unique_ptr<Search> search_;
};

void AppendRows(const Rows& rows, std::vector<uint64_t>& words) {
  words.insert(words.end(), rows[0], rows[rows.size()]);
}

}  // namespace

absl::StatusOr<std::string> RandomSeed() {
  char bytes[32];
  if (getentropy(bytes, sizeof bytes) != 0) {
    return absl::ErrnoToStatus(errno, "the system gave no random bytes");
  }
  return absl::BytesToHexString({bytes, sizeof bytes});
}

absl::Status CheckIndexes(uint64_t first_index, uint64_t count) {
  if (first_index >= kIndexEnd) {
    return ToStatus(
        {"first_index", "must be below 2^63", {{"first_index", 0}}});
  }
  if (count > kIndexEnd - first_index) {
    return ToStatus({"count",
                     "must keep every index below 2^63",
                     {{"count", absl::StrCat(kIndexEnd - first_index)}}});
  }
  return absl::OkStatus();
}

absl::Status CheckSeed(std::string_view seed) {
  if (seed.empty() || seed.size() > kMaxSeedBytes) {
    return ToStatus({"seed",
                     absl::StrCat("must have 1 to ", kMaxSeedBytes,
                                  " bytes, not ", seed.size()),
                     {{"seed", "job-1"}}});
  }
  return absl::OkStatus();
}

absl::StatusOr<Generator> Generator::Create(Plan plan, std::string_view seed,
                                            Kernel kernel) {
  return AsGuest({}, [&](const Checkpoint&) -> absl::StatusOr<Generator> {
    PRIMEAP_RETURN_IF_ERROR(CheckSeed(seed));
    PRIMEAP_RETURN_IF_ERROR(CheckKernel(kernel));
    PRIMEAP_ASSIGN_OR_RETURN(const StreamKey key,
                             DeriveKey(plan.ranges(), seed));
    return Generator(std::move(plan), key, kernel);
  });
}

Generator::Generator(Plan plan, const std::array<uint8_t, 32>& key,
                     Kernel kernel)
    : plan_(std::move(plan)), key_(key), kernel_(kernel) {}

size_t Generator::batch_size() const { return IndexesPerBatch(plan_.ranges()); }

absl::StatusOr<Results> Generator::Generate(
    uint64_t first_index, size_t count, const Checkpoint& checkpoint) const {
  return AsGuest(checkpoint, [&](const Checkpoint& own) {
    return Compute(first_index, count, own);
  });
}

absl::StatusOr<Results> Generator::Compute(uint64_t first_index, size_t count,
                                           const Checkpoint& checkpoint) const {
  PRIMEAP_RETURN_IF_ERROR(CheckIndexes(first_index, count));
  SearchShape shape(plan_, kernel_);
  if (kernel_ == Kernel::kAuto && shape.q_bits <= 64 &&
      count <= kMostWordsWithoutLanes && !plan_.ranges().safe) {
    shape.kernel = Kernel::kPortable;
  }
  const BorrowedSearch borrowed(shape);
  Search& search = borrowed.get();
  PRIMEAP_RETURN_IF_ERROR(search.Begin(&plan_, key_, &checkpoint));

  Results results;
  results.p_words_ = search.p().width();
  results.q_words_ = search.q().width();
  const size_t batch = batch_size();
  for (size_t done = 0; done < count; done += batch) {
    if (!MayContinue(checkpoint) ||
        !search.Run(first_index + done, std::min(batch, count - done))) {
      return search.TakeFailure();
    }
    const bool has_extras = WantsExtras(plan_.parameters());
    if (has_extras) results.extras_.resize(done + search.outcomes().size());
    if (has_extras || plan_.parameters().root != Root::kRandom) {
      absl::Status status = ComputeExtras(
          plan_, search,
          std::span(results.extras_).subspan(has_extras ? done : 0));
      if (!status.ok()) return status;
    }
    results.outcomes_.insert(results.outcomes_.end(), search.outcomes().begin(),
                             search.outcomes().end());
    AppendRows(search.p(), results.p_);
    AppendRows(search.q(), results.q_);
    AppendRows(search.omega(), results.omega_);
  }
  return results;
}

}  // namespace primeap
