// Registers RPCs with gRPC so that each call is announced as soon as its
// headers arrive, and its messages are plain bytes.
//
// This is the server's only use of grpc::internal. A generated service has gRPC
// read a whole request before anyone can admit, count or time its call. gRPC's
// generic service does not, but reflection would not list it. So the methods
// are added here as generated code adds its own, but as streams in both
// directions, which on the wire is the same.

#ifndef PRIMEAP_SERVER_RPC_RAW_SERVICE_H_
#define PRIMEAP_SERVER_RPC_RAW_SERVICE_H_

#include <grpcpp/generic/async_generic_service.h>
#include <grpcpp/impl/rpc_service_method.h>
#include <grpcpp/impl/service_type.h>
#include <grpcpp/server_context.h>

#include <deque>
#include <string>
#include <utility>

namespace primeap::server {

using RawStream = grpc::GenericServerAsyncReaderWriter;

class RawService : public grpc::Service {
 public:
  // Adds the RPC at `path`, "/package.Service/Method", under the next index.
  void Add(std::string path) {
    paths_.push_back(std::move(path));
    AddMethod(new grpc::internal::RpcServiceMethod(
        paths_.back().c_str(), grpc::internal::RpcMethod::BIDI_STREAMING,
        /*handler=*/nullptr));
    MarkMethodRaw(static_cast<int>(paths_.size()) - 1);
  }

  // Posts `tag` when the next call of RPC `index` has filled the arguments.
  void Request(int index, grpc::ServerContext* context, RawStream* stream,
               grpc::ServerCompletionQueue* queue, void* tag) {
    RequestAsyncBidiStreaming(index, context, stream, queue, queue, tag);
  }

 private:
  std::deque<std::string> paths_;  // gRPC keeps only pointers to them.
};

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_RPC_RAW_SERVICE_H_
