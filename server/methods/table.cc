#include "server/methods/table.h"

#include <stdexcept>
#include <string>

#include "primeap/v1/primeap.pb.h"
#include "server/methods/methods.h"
#include "server/methods/quick.h"

namespace primeap::server {
namespace {

const google::protobuf::ServiceDescriptor& ServiceDescriptor() {
  return *v1::Plan::descriptor()->file()->FindServiceByName("TripleService");
}

// Makes `run` the code of the RPC that takes its type of request.
template <typename Request, typename Response>
Method Bind(absl::Status (*run)(const Backend&, const Request&, Job&,
                                const Sink<Response>&)) {
  for (int i = 0; i < ServiceDescriptor().method_count(); ++i) {
    const auto* descriptor = ServiceDescriptor().method(i);
    if (descriptor->input_type() != Request::descriptor() ||
        descriptor->output_type() != Response::descriptor()) {
      continue;
    }
    return {descriptor, &Request::default_instance(),
            [](const Method::Message& request) {
              return IsQuick(static_cast<const Request&>(request));
            },
            [run](const Backend& backend, const Method::Message& request,
                  Job& job, Output& output) {
              return run(backend, static_cast<const Request&>(request), job,
                         Sink<Response>(output));
            }};
  }
  throw std::logic_error("no RPC has this request and this response");
}

}  // namespace

// Neither list is ever destroyed, as an embedded server outlives main.

const std::vector<Method>& Methods() {
  static const auto* const kMethods = new std::vector<Method>{
      // One RPC a line.
      Bind(Generate),        //
      Bind(GenerateStream),  //
      Bind(GenerateModuli),  //
      Bind(ComputePlan),     //
      Bind(Verify),          //
      Bind(MeasureDensity),  //
      Bind(ListPrimes),      //
      Bind(FindRoot),        //
  };
  return *kMethods;
}

const std::vector<std::string>& MethodNames() {
  static const auto* const kNames = [] {
    auto* names = new std::vector<std::string>;
    for (int i = 0; i < ServiceDescriptor().method_count(); ++i) {
      names->emplace_back(ServiceDescriptor().method(i)->name());
    }
    return names;
  }();
  return *kNames;
}

}  // namespace primeap::server
