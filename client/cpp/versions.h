// Tells when a server is too old for a request.
//
// Version 0.1.0 ignores the fields that it does not know, so it answers such a
// request wrongly, not with an error. Only a later server sets `strict`, or
// sends details with a refusal. Version 0.2.0 refuses such a field, but can
// name only its number.

#ifndef PRIMEAP_CLIENT_CPP_VERSIONS_H_
#define PRIMEAP_CLIENT_CPP_VERSIONS_H_

#include <google/protobuf/message.h>
#include <grpcpp/support/status.h>

#include <optional>
#include <string>

#include "primeap/refusal.h"

namespace primeap::client {

// What in `request` version 0.`minor`.0 lacks, such as "`order`" or
// "ListPrimes". Empty if that version would answer it rightly.
std::string NewFeatureOf(const google::protobuf::Message& request,
                         int minor = 1);

// What an attempt returns in place of an answer that is not `strict`.
inline grpc::Status NotStrict() { return {grpc::UNIMPLEMENTED, ""}; }

// "`safe` needs a server of version 0.3.0 or later", if `status` may be due to
// nothing but the age of the server. Else empty.
std::string UnmetNeed(const google::protobuf::Message& request,
                      const grpc::Status& status);

// The Refusal in the details of `status`, if it has one.
std::optional<Refusal> RefusalOf(const grpc::Status& status);

}  // namespace primeap::client

#endif  // PRIMEAP_CLIENT_CPP_VERSIONS_H_
