// The RPC that makes a set of moduli.

#ifndef PRIMEAP_SERVER_METHODS_MODULI_H_
#define PRIMEAP_SERVER_METHODS_MODULI_H_

#include "absl/status/status.h"
#include "primeap/v1/primeap.pb.h"
#include "server/methods/method.h"

namespace primeap::server {

absl::Status GenerateModuli(const Backend& backend,
                            const v1::GenerateModuliRequest& request, Job& job,
                            const Sink<v1::GenerateModuliResponse>& send);

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_METHODS_MODULI_H_
