// A Search from a small pool that all threads share. A new one makes some fifty
// allocations, and at word sizes their page faults can double the cost of a
// batch. Only memory is reused: no result depends on what ran before.

#ifndef PRIMEAP_CORE_SEARCH_BORROWED_SEARCH_H_
#define PRIMEAP_CORE_SEARCH_BORROWED_SEARCH_H_

#include <memory>

#include "core/search/search.h"

namespace primeap {

class BorrowedSearch {
 public:
  explicit BorrowedSearch(const SearchShape& shape);
  ~BorrowedSearch();

  Search& get() const { return *search_; }

 private:
  std::unique_ptr<Search> search_;
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_SEARCH_BORROWED_SEARCH_H_
