// Tells servers of version 0.1.0 from later ones. That version ignores fields
// that it does not know, so it answers a request with one wrongly, not with an
// error. Only a later server sets `strict`, or sends details with a refusal.

#ifndef PRIMEAP_CLIENT_CPP_VERSIONS_H_
#define PRIMEAP_CLIENT_CPP_VERSIONS_H_

#include <google/protobuf/message.h>
#include <grpcpp/support/status.h>

#include <optional>
#include <string>

#include "primeap/refusal.h"

namespace primeap::client {

// What in `request` version 0.1.0 lacks, such as "`order`" or "ListPrimes".
// Empty if that version would answer it rightly.
std::string NewFeatureOf(const google::protobuf::Message& request);

// What an attempt returns in place of an answer that is not `strict`.
inline grpc::Status NotStrict() { return {grpc::UNIMPLEMENTED, ""}; }

// Whether `status` may be due to nothing but the age of the server.
bool MayBeTooOld(const grpc::Status& status);

// The Refusal in the details of `status`, if it has one.
std::optional<Refusal> RefusalOf(const grpc::Status& status);

}  // namespace primeap::client

#endif  // PRIMEAP_CLIENT_CPP_VERSIONS_H_
