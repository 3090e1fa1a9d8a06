// The work of the ListPrimes and FindRoot RPCs.

#ifndef PRIMEAP_SERVER_METHODS_LISTING_H_
#define PRIMEAP_SERVER_METHODS_LISTING_H_

#include "absl/status/status.h"
#include "primeap/v1/primeap.pb.h"
#include "server/methods/method.h"

namespace primeap::server {

absl::Status ListPrimes(const Backend& backend,
                        const v1::ListPrimesRequest& request, Job& job,
                        const Sink<v1::ListPrimesResponse>& send);

absl::Status FindRoot(const Backend& backend,
                      const v1::FindRootRequest& request, Job& job,
                      const Sink<v1::FindRootResponse>& send);

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_METHODS_LISTING_H_
