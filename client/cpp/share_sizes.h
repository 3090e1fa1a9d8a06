// Whether a call is large enough to be shared out, and how large its shares
// are. None of this changes a result, so rough estimates will do.

#ifndef PRIMEAP_CLIENT_CPP_SHARE_SIZES_H_
#define PRIMEAP_CLIENT_CPP_SHARE_SIZES_H_

#include <cstddef>
#include <cstdint>

#include "client/cpp/result_stream.h"
#include "primeap/v1/primeap.pb.h"

namespace primeap::client {

bool IsWorthSharing(const v1::GenerateStreamRequest& request,
                    const v1::Plan& plan);

class ShareSizes {
 public:
  // `request` is to be cut up for `calls` calls at a time.
  ShareSizes(const v1::GenerateStreamRequest& request, const v1::Plan& plan,
             size_t calls);

  // How many indexes the next share should have.
  uint64_t Next() const;

  // Replaces the estimate of a result's size with a measure.
  void Observe(const Received& received);

 private:
  uint64_t even_size_;  // What would be best, if memory were no concern.
  size_t bytes_per_result_;
};

}  // namespace primeap::client

#endif  // PRIMEAP_CLIENT_CPP_SHARE_SIZES_H_
