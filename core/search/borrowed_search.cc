#include "core/search/borrowed_search.h"

#include <mutex>
#include <utility>
#include <vector>

namespace primeap {
namespace {

// Busy threads hold theirs nearly all the time, so this need not grow with the
// cores. An idle Search usually holds about 300 KiB.
constexpr size_t kMostIdleSearches = 8;

struct IdleSearches {
  std::mutex mutex;
  std::vector<std::unique_ptr<Search>> oldest_first;
};

IdleSearches& TheIdleSearches() {
  static auto& idle = *new IdleSearches;
  return idle;
}

}  // namespace

BorrowedSearch::BorrowedSearch(const SearchShape& shape) {
  {
    auto& [mutex, idle] = TheIdleSearches();
    const std::lock_guard lock(mutex);
    for (size_t i = idle.size(); i-- > 0;) {
      if (idle[i]->shape() != shape) continue;
      search_ = std::move(idle[i]);
      idle.erase(idle.begin() + i);
      return;
    }
  }
  search_ = std::make_unique<Search>(shape);
}

BorrowedSearch::~BorrowedSearch() {
  auto& [mutex, idle] = TheIdleSearches();
  const std::lock_guard lock(mutex);
  idle.push_back(std::move(search_));
  if (idle.size() > kMostIdleSearches) {
    search_ = std::move(idle.front());  // Freed once the lock is gone.
    idle.erase(idle.begin());
  }
}

}  // namespace primeap
