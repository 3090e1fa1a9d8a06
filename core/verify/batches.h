// Cuts a sequence of claims into the batches that a Verifier takes together,
// for a caller that shares them out among threads.

#ifndef PRIMEAP_CORE_VERIFY_BATCHES_H_
#define PRIMEAP_CORE_VERIFY_BATCHES_H_

#include <algorithm>
#include <cstddef>
#include <vector>

namespace primeap {

class Batches {
 public:
  // Adds the next claim, given its Verifier::BatchSize. No batch is larger than
  // that of any claim in it.
  void Add(size_t batch_size) {
    most_ = std::min(most_, batch_size);
    if (size() == 0 || length(size() - 1) >= most_) {
      starts_.push_back(starts_.back());
      most_ = batch_size;
    }
    ++starts_.back();
  }

  size_t size() const { return starts_.size() - 1; }
  // The position of a batch's first claim, and how many it has.
  size_t first(size_t batch) const { return starts_[batch]; }
  size_t length(size_t batch) const {
    return starts_[batch + 1] - starts_[batch];
  }

 private:
  std::vector<size_t> starts_ = {0};  // The last is the end of all.
  size_t most_ = 0;                   // For the last batch.
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_VERIFY_BATCHES_H_
