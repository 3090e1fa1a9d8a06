#include <cstdint>
#include <string>
#include <utility>

#include "core/numbers/status_macros.h"
#include "primeap/list.h"
#include "primeap/root.h"
#include "server/convert/from_proto.h"
#include "server/convert/to_proto.h"
#include "server/methods/methods.h"
#include "server/scheduler/spread.h"
#include "server/scheduler/tuning.h"

namespace primeap::server {
namespace {

// A stream that has nothing to send, as while it counts, sends an empty message
// after this many pieces, or about a second, so that no proxy thinks it idle.
constexpr uint64_t kMostSilentPieces = 1024;

// Turns the primes of a list into messages.
class ListSender {
 public:
  ListSender(const ListParameters& parameters, bool may_pack,
             const Sink<v1::ListPrimesResponse>& send)
      : order_(parameters.safe ? "" : parameters.order.str()),
        has_root_(parameters.root.has_value()),
        packs_(may_pack && !has_root_ && !parameters.certificate),
        is_silent_(parameters.total),
        send_(send) {}

  absl::Status SendHeader(const Bound& composite) const {
    v1::ListPrimesResponse header;
    header.set_order(order_);
    WriteBound(composite, header.mutable_composite());
    return send_(header);
  }

  absl::Status Send(const Primes& primes) {
    if (is_silent_ || primes.size() == 0) {
      if (++silent_pieces_ % kMostSilentPieces != 0) return absl::OkStatus();
      return send_({});
    }
    return packs_ ? SendPacked(primes) : SendInFull(primes);
  }

 private:
  absl::Status SendPacked(const Primes& primes) const {
    const Words words = primes.all_q();
    v1::ListPrimesResponse response;
    response.mutable_packed_q()->assign(
        reinterpret_cast<const char*>(words.data()), words.size_bytes());
    response.set_q_words(primes.width());
    return send_(response);
  }

  // In decimal a piece takes several times its own size, so it may need several
  // messages. They are built a prime at a time, in one reused part.
  absl::Status SendInFull(const Primes& primes) const {
    v1::ListPrimesResponse part;
    v1::Triple& triple = *part.add_primes();
    triple.set_order(order_);
    size_t bytes = 0;
    for (size_t i = 0; i < primes.size(); ++i) {
      if (order_.empty()) triple.set_order(primes.order(i).str());
      ToDecimal(primes.q(i), triple.mutable_q());
      if (has_root_) ToDecimal(primes.omega(i), triple.mutable_omega());
      triple.set_q_evidence(EnumToProto<v1::Evidence>(primes.evidence(i)));
      WriteExtras(primes.extras(i), &triple);
      bytes += triple.ByteSizeLong();
      const bool is_last = i + 1 == primes.size() || bytes >= kPieceBytes / 2;
      PRIMEAP_RETURN_IF_ERROR(is_last ? send_(part) : send_.Add(part));
      if (is_last) bytes = 0;
    }
    return absl::OkStatus();
  }

  const std::string order_;  // Empty for safe primes.
  const bool has_root_;
  const bool packs_;
  const bool is_silent_;
  const Sink<v1::ListPrimesResponse>& send_;
  uint64_t silent_pieces_ = 0;
};

}  // namespace

absl::Status ListPrimes(const Backend& backend,
                        const v1::ListPrimesRequest& request, Job& job,
                        const Sink<v1::ListPrimesResponse>& send) {
  PRIMEAP_ASSIGN_OR_RETURN(const ListParameters parameters,
                           FromProto(request, ListFields(), backend.limits));
  const ListLimits limits = {
      CoreLimits(backend.limits), backend.limits.max_total_candidates,
      backend.limits.has_flags ? "--max-total-candidates" : ""};
  PRIMEAP_ASSIGN_OR_RETURN(
      const PrimeList list,
      PrimeList::Create(parameters, limits, backend.kernel, job.checkpoint()));
  PRIMEAP_RETURN_IF_ERROR(job.Reserve(list.sieve_bytes()));
  ListSender sender(parameters, request.packed(), send);
  PRIMEAP_RETURN_IF_ERROR(sender.SendHeader(list.composite()));

  ListReader reader(list);
  JobThreads threads(job);
  PRIMEAP_RETURN_IF_ERROR(
      ReadPieces(reader, UINT64_MAX, threads, [&](const Primes& primes) {
        if (backend.observer.primes_listed)
          backend.observer.primes_listed(primes.size());
        return sender.Send(primes);
      }));

  v1::ListPrimesResponse last;
  last.set_total(reader.listed());
  return send(last);
}

absl::Status FindRoot(const Backend& backend,
                      const v1::FindRootRequest& request, Job& job,
                      const Sink<v1::FindRootResponse>& send) {
  PRIMEAP_ASSIGN_OR_RETURN(const RootParameters parameters,
                           FromProto(request, RootFields(), backend.limits));
  PRIMEAP_ASSIGN_OR_RETURN(
      const FoundRoot root,
      primeap::FindRoot(parameters, CoreLimits(backend.limits),
                        job.checkpoint()));

  v1::FindRootResponse response;
  v1::Triple& triple = *response.mutable_triple();
  triple.set_order(root.triple.p.str());
  triple.set_q(root.triple.q.str());
  triple.set_omega(root.triple.omega.str());
  triple.set_q_evidence(EnumToProto<v1::Evidence>(root.q_evidence));
  if (root.generator) triple.set_generator(root.generator->str());
  WriteBound(root.composite, response.mutable_composite());
  return send(response);
}

}  // namespace primeap::server
