#include "server/rpc/request.h"

#include <google/protobuf/arena.h>
#include <google/protobuf/io/coded_stream.h>
#include <google/protobuf/unknown_field_set.h>
#include <grpcpp/support/proto_buffer_reader.h>
#include <grpcpp/support/server_interceptor.h>
#include <zlib.h>

#include <algorithm>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "deploy/compat/grpc_server.h"
#include "primeap/refusal.h"
#include "primeap/v1/primeap.pb.h"
#include "server/convert/from_proto.h"
#include "server/scheduler/system.h"

namespace primeap::server {
namespace {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;

// A request of this size is parsed in microseconds, and so before the wait for
// a worker, to see whether its call is small.
constexpr size_t kShortRequestBytes = 2 << 10;

// A list that is over its limit by less than this is parsed, so that its method
// can word the refusal. No list of real triples in 1 MiB is longer.
constexpr uint64_t kMostExcessFields = 100'000;

// A parsed request of this size is worth the milliseconds that it takes to give
// its memory back to the system.
constexpr size_t kHugeRequestBytes = 4 << 20;

// If `bytes` came in gzip or deflate, replaces them with what they stand for.
// If that is over `limit` bytes, or cannot be read, they stay as they are.
absl::Status Inflate(grpc::ByteBuffer& bytes, size_t limit) {
  if (!compat::IsCompressed(bytes)) return absl::OkStatus();
  grpc::Slice packed;
  z_stream stream = {};
  // With the 32, zlib tells the two formats by their headers.
  if (!bytes.DumpToSingleSlice(&packed).ok() ||
      inflateInit2(&stream, MAX_WBITS + 32) != Z_OK) {
    return absl::InternalError("cannot start to inflate the request");
  }
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> ender(&stream,
                                                               inflateEnd);
  stream.next_in = const_cast<Bytef*>(packed.begin());
  stream.avail_in = packed.size();
  std::string plain;
  int result = Z_OK;
  while (result == Z_OK && stream.total_out <= limit) {
    plain.resize(std::min(2 * plain.size() + kShortRequestBytes, limit + 1));
    stream.next_out = reinterpret_cast<Bytef*>(plain.data()) + stream.total_out;
    stream.avail_out = plain.size() - stream.total_out;
    result = inflate(&stream, Z_NO_FLUSH);
  }
  if (stream.total_out > limit) {
    return ToStatus(
        {"request",
         absl::StrCat("once inflated, it is over this server's limit of ",
                      limit, " bytes (--max-request-bytes)")});
  }
  if (result != Z_STREAM_END || stream.avail_in > 0) {
    return ToStatus(
        {"request", "marked as compressed, but not valid gzip or deflate"});
  }
  const grpc::Slice whole(plain.data(), stream.total_out);
  grpc::ByteBuffer(&whole, 1).Swap(&bytes);
  return absl::OkStatus();
}

// Inflates the requests of gRPC's health service, which takes them as bytes,
// and refuses any that it then cannot parse.
class HealthInflater final : public grpc::experimental::Interceptor {
 public:
  struct Factory final : grpc::experimental::ServerInterceptorFactoryInterface {
    Interceptor* CreateServerInterceptor(
        grpc::experimental::ServerRpcInfo* call) override {
      return absl::StartsWith(call->method(), "/grpc.health.v1.Health/") &&
                     call->type() !=
                         grpc::experimental::ServerRpcInfo::Type::BIDI_STREAMING
                 ? new HealthInflater
                 : nullptr;
    }
  };

  void Intercept(grpc::experimental::InterceptorBatchMethods* step) override {
    if (step->QueryInterceptionHookPoint(
            grpc::experimental::InterceptionHookPoints::POST_RECV_MESSAGE) &&
        step->GetRecvMessage() != nullptr) {
      Inflate(*static_cast<grpc::ByteBuffer*>(step->GetRecvMessage()),
              kShortRequestBytes)
          .IgnoreError();
    }
    step->Proceed();
  }
};

absl::Status UnknownValue(const FieldDescriptor& field, int number) {
  const google::protobuf::EnumDescriptor& type = *field.enum_type();
  std::vector<std::string> known;
  // Value 0 only stands for the default.
  for (int i = 1; i < type.value_count(); ++i) {
    known.emplace_back(type.value(i)->name());
  }
  return ToStatus(
      {absl::StrCat(field.name()),
       absl::StrCat(number, " is unknown to this server; use one of ",
                    absl::StrJoin(known, ", "))});
}

// `name` stands for `message` in errors.
absl::Status CheckKnown(const Message& message, absl::string_view name) {
  const google::protobuf::Reflection& reflection = *message.GetReflection();
  if (const auto& unknown = reflection.GetUnknownFields(message);
      !unknown.empty()) {
    return ToStatus({absl::StrCat(name),
                     absl::StrCat("field number ", unknown.field(0).number(),
                                  " is unknown to this server; leave it out, "
                                  "or use a newer server")});
  }
  std::vector<const FieldDescriptor*> fields;
  reflection.ListFields(message, &fields);
  for (const FieldDescriptor* field : fields) {
    if (field->is_repeated()) continue;
    if (field->message_type() == v1::Parameters::descriptor()) {
      absl::Status status =
          CheckKnown(reflection.GetMessage(message, field), field->name());
      if (!status.ok()) return status;
    } else if (field->enum_type() != nullptr) {
      const int number = reflection.GetEnumValue(message, field);
      if (field->enum_type()->FindValueByNumber(number) == nullptr) {
        return UnknownValue(*field, number);
      }
    }
  }
  return absl::OkStatus();
}

absl::Status Parse(grpc::ByteBuffer& bytes, Message* request) {
  grpc::ProtoBufferReader reader(&bytes);
  if (!reader.status().ok() || !request->ParseFromZeroCopyStream(&reader)) {
    return ToStatus({"request", "not a valid message; its text must be UTF-8"});
  }
  return CheckKnown(*request, "request");
}

// How many fields stand at the top of `bytes`, each entry of a list being one.
// It stops at anything malformed, which is for the parser to refuse.
uint64_t CountFields(grpc::ByteBuffer& bytes) {
  // Protobuf's wire types.
  constexpr uint32_t kVarint = 0, kFixed64 = 1, kSized = 2, kFixed32 = 5;
  grpc::ProtoBufferReader reader(&bytes);
  google::protobuf::io::CodedInputStream input(&reader);
  uint64_t fields = 0;
  for (bool is_whole = true; is_whole;) {
    const uint32_t tag = input.ReadTag();
    if (tag == 0) break;
    ++fields;
    const uint32_t type = tag % 8;
    uint64_t value = 0;
    if (type == kVarint || type == kSized)
      is_whole = input.ReadVarint64(&value);
    if (is_whole && type == kSized)
      is_whole = input.Skip(static_cast<int>(value));
    if (type == kFixed64) is_whole = input.Skip(8);
    if (type == kFixed32) is_whole = input.Skip(4);
  }
  return fields;
}

// The memory of the unknown fields that the entries of lists may have.
size_t UnknownBytesInLists(const Message& request) {
  const google::protobuf::Reflection& reflection = *request.GetReflection();
  std::vector<const FieldDescriptor*> fields;
  reflection.ListFields(request, &fields);
  size_t bytes = 0;
  for (const FieldDescriptor* field : fields) {
    if (!field->is_repeated() || field->message_type() == nullptr) continue;
    for (int i = reflection.FieldSize(request, field); i-- > 0;) {
      const Message& entry = reflection.GetRepeatedMessage(request, field, i);
      bytes += entry.GetReflection()
                   ->GetUnknownFields(entry)
                   .SpaceUsedExcludingSelfLong();
    }
  }
  return bytes;
}

// A message can take a hundred times the memory of its bytes. So the worst are
// refused unparsed, and only one at a time is parsed and not yet counted.
absl::Status ParseLong(grpc::ByteBuffer& bytes, ParsedRequest& request,
                       Job& job) {
  const Limits& limits = job.place().limits();
  const uint64_t longest_list =
      std::max(limits.max_verify_triples, limits.max_avoid);
  if (const uint64_t fields = CountFields(bytes);
      fields > longest_list + kMostExcessFields) {
    return OverLimit("request", fields, "entries",
                     "--max-verify-triples or --max-avoid", longest_list);
  }
  static std::mutex one_at_a_time;
  const std::lock_guard lock(one_at_a_time);
  // An arena makes thousands of small messages quickly, and knows their size.
  // Outside it lie unknown fields, and long strings, which `bytes` counts.
  auto* const arena = new google::protobuf::Arena;  // RequestDeleter frees it.
  request.reset(request->New(arena));
  absl::Status status = Parse(bytes, request.get());
  const size_t used = arena->SpaceAllocated() + UnknownBytesInLists(*request);
  // A refused request may have unknown fields elsewhere, at 32 times its bytes.
  request.get_deleter().is_huge =
      used + (status.ok() ? 1 : 32) * bytes.Length() > kHugeRequestBytes;
  if (status.ok()) status = job.Reserve(used);
  if (!status.ok()) request.reset();
  return status;
}

}  // namespace

void InflateWithinLimits(grpc::ServerBuilder& builder) {
  builder.AddChannelArgument(GRPC_ARG_ENABLE_PER_MESSAGE_DECOMPRESSION, 0);
  std::vector<
      std::unique_ptr<grpc::experimental::ServerInterceptorFactoryInterface>>
      factories;
  factories.push_back(std::make_unique<HealthInflater::Factory>());
  builder.experimental().SetInterceptorCreators(std::move(factories));
}

void RequestDeleter::operator()(Message* request) const {
  if (google::protobuf::Arena* const arena = request->GetArena()) {
    delete arena;
  } else {
    delete request;
  }
  if (is_huge) ReturnFreeHeap();
}

absl::StatusOr<ParsedRequest> StartJob(const Method& method,
                                       grpc::ByteBuffer& bytes,
                                       PlanCache& plans, Job& job) {
  const size_t limit = job.place().limits().max_request_bytes;
  if (bytes.Length() > limit && !compat::IsCompressed(bytes)) {
    return OverLimit("request", bytes.Length(), "bytes", "--max-request-bytes",
                     limit);
  }
  ParsedRequest request(method.empty_request->New());
  absl::Status status;
  if (bytes.Length() <= kShortRequestBytes &&
      Inflate(bytes, std::min(limit, kShortRequestBytes)).ok()) {
    status = job.Reserve(bytes.Length());
    if (status.ok()) status = Parse(bytes, request.get());
    if (status.ok()) status = job.Start(SizeOf(*request, plans));
  } else {
    const size_t sent = bytes.Length();
    status = job.Reserve(sent);
    if (status.ok()) status = job.Start();
    if (status.ok()) status = Inflate(bytes, limit);
    if (status.ok() && bytes.Length() > sent)
      status = job.Reserve(bytes.Length() - sent);
    if (status.ok()) status = ParseLong(bytes, request, job);
  }
  bytes.Clear();
  if (!status.ok()) return status;
  return request;
}

}  // namespace primeap::server
