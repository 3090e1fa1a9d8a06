// The RPCs that a server has, in one form, so that one path can serve them all.

#ifndef PRIMEAP_SERVER_METHODS_TABLE_H_
#define PRIMEAP_SERVER_METHODS_TABLE_H_

#include <google/protobuf/descriptor.h>
#include <google/protobuf/message.h>

#include <functional>
#include <vector>

#include "absl/status/status.h"
#include "server/methods/method.h"

namespace primeap::server {

struct Method {
  using Message = google::protobuf::Message;

  const google::protobuf::MethodDescriptor* descriptor;
  const Message* empty_request;
  // Both take a request of that type.
  std::function<bool(const Message&)> is_quick;
  std::function<absl::Status(const Backend&, const Message&, Job&, Output&)>
      run;
};

const std::vector<Method>& Methods();

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_METHODS_TABLE_H_
