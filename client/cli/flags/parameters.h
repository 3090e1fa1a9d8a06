#ifndef PRIMEAP_CLIENT_CLI_FLAGS_PARAMETERS_H_
#define PRIMEAP_CLIENT_CLI_FLAGS_PARAMETERS_H_

#include "client/cli/flags/arguments.h"
#include "primeap/v1/primeap.pb.h"

namespace primeap::cli {

// Reads the flags that `generate` and `plan` share. It refuses only what the
// message cannot carry; the service judges the rest.
v1::Parameters ReadParameters(Arguments& arguments);

v1::Primality ReadPrimality(Arguments& arguments);

}  // namespace primeap::cli

#endif  // PRIMEAP_CLIENT_CLI_FLAGS_PARAMETERS_H_
