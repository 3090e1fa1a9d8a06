// The work of the Verify RPC.

#ifndef PRIMEAP_SERVER_METHODS_VERIFICATION_H_
#define PRIMEAP_SERVER_METHODS_VERIFICATION_H_

#include "absl/status/status.h"
#include "primeap/v1/primeap.pb.h"
#include "server/methods/method.h"

namespace primeap::server {

// Reads all the triples before it tests any, so a bad one is refused at once,
// as "triples[7].q: ...".
absl::Status Verify(const Backend& backend, const v1::VerifyRequest& request,
                    Job& job, const Sink<v1::VerifyResponse>& send);

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_METHODS_VERIFICATION_H_
