// Knows the requests that cost about as little as the call that carries them: a
// few word-size numbers. They start without waiting for a worker. A wrong guess
// does little harm, as a job that outlasts its first slice joins the queue.

#ifndef PRIMEAP_SERVER_METHODS_QUICK_H_
#define PRIMEAP_SERVER_METHODS_QUICK_H_

#include <google/protobuf/message.h>

#include "primeap/v1/primeap.pb.h"

namespace primeap::server {

bool IsQuick(const v1::GenerateRequest& request);
bool IsQuick(const v1::GenerateStreamRequest& request);
bool IsQuick(const v1::ComputePlanRequest& request);
bool IsQuick(const v1::VerifyRequest& request);
bool IsQuick(const v1::ListPrimesRequest& request);
bool IsQuick(const v1::FindRootRequest& request);
inline bool IsQuick(const google::protobuf::Message& /*other*/) {
  return false;
}

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_METHODS_QUICK_H_
