// What the common path does to the request of every RPC, in a real process.

#include "server/rpc/request.h"

#include <google/protobuf/unknown_field_set.h>
#include <zlib.h>

#include "absl/strings/str_cat.h"
#include "primeap/refusal.h"
#include "server/methods/methods.h"
#include "server/rpc/call.h"
#include "server/testing/expectations.h"
#include "server/testing/open_call.h"
#include "server/testing/raw_call.h"

namespace primeap::server {
namespace {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;

class EveryRequestTest : public testing::Test {
 protected:
  // Sends `bytes`, and expects a refusal of `field` whose reason has `text`, in
  // the details as in the message.
  void ExpectRefusal(const Method& method, const std::string& bytes,
                     absl::string_view field, const std::string& text) const {
    SCOPED_TRACE(method.descriptor->name());
    RawCall call(connection_, absl::StrCat(method.descriptor->name()));
    call.Send(grpc::Slice(bytes));
    const grpc::Status status = call.Finish();
    ExpectError(status, grpc::INVALID_ARGUMENT, text);
    v1::StatusDetails details;
    v1::Refusal refusal;
    ASSERT_TRUE(details.ParseFromString(status.error_details()) &&
                details.details_size() == 1 &&
                details.details(0).UnpackTo(&refusal));
    EXPECT_EQ(refusal.field(), field);
    EXPECT_THAT(refusal.reason(), HasSubstr(text));
  }

  // Spoils `part` of `request` in each way in turn, and returns how many there
  // were. `name` stands for `part` in refusals.
  int ExpectStrict(const Method& method, const Message& request, Message* part,
                   absl::string_view name) const {
    const google::protobuf::Reflection& reflection = *part->GetReflection();
    reflection.MutableUnknownFields(part)->AddVarint(999, 1);
    ExpectRefusal(method, request.SerializeAsString(), name, "number 999 ");
    int ways = 1;
    for (int i = 0; i < part->GetDescriptor()->field_count(); ++i) {
      part->Clear();
      const FieldDescriptor* field = part->GetDescriptor()->field(i);
      if (field->enum_type() != nullptr) {
        reflection.SetEnumValue(part, field, 77);
        ExpectRefusal(method, request.SerializeAsString(), field->name(),
                      "77 is unknown to this server");
        ++ways;
      } else if (field->message_type() == v1::Parameters::descriptor()) {
        ways +=
            ExpectStrict(method, request,
                         reflection.MutableMessage(part, field), field->name());
      }
    }
    return ways;
  }

  const ServerProcess server_{{"--max-request-bytes", "5000"}};
  const Connection connection_{server_.address()};
};

TEST_F(EveryRequestTest, IsRefusedForAnUnknownFieldOrEnumValue) {
  int ways = 0;
  for (const Method& method : Methods()) {
    const std::unique_ptr<Message> request(method.empty_request->New());
    ways += ExpectStrict(method, *request, request.get(), "request");
  }
  EXPECT_EQ(Methods().size(), MethodNames().size());
  EXPECT_GT(ways, 3 * Methods().size());
}

TEST_F(EveryRequestTest, IsMeasuredBeforeItIsParsed) {
  for (const Method& method : Methods()) {
    ExpectRefusal(method, std::string(5001, '\xff'), "request",
                  "--max-request-bytes");
    ExpectRefusal(method, std::string(5000, '\xff'), "request", "not a valid");
    ExpectRefusal(method, "\xff", "request", "not a valid");
  }
}

// A triple from a newer server must still be checked by an older one.
TEST_F(EveryRequestTest, MayHaveUnknownFieldsInItsTriples) {
  auto request =
      Text("triples { p: '11' q: '23' omega: '2' }").As<v1::VerifyRequest>();
  v1::Triple::GetReflection()
      ->MutableUnknownFields(request.mutable_triples(0))
      ->AddVarint(999, 1);
  RawCall call(connection_, "Verify");
  call.Send(grpc::Slice(request.SerializeAsString()));
  EXPECT_TRUE(call.Finish().ok());
}

TEST_F(EveryRequestTest, GetsAReplyThatSaysItWasReadStrictly) {
  EXPECT_TRUE(connection_.Generate(Text(kWordSize))->strict());
  EXPECT_TRUE(connection_.ComputePlan(Text(kWordSize))->strict());
  EXPECT_TRUE(connection_.Verify(Text(""))->strict());
  EXPECT_TRUE(Stream(connection_, Text(kWordSize)).received.strict());
}

TEST(LongRequestTest, IsRefusedUnparsedIfItsListIsFarTooLong) {
  const ServerProcess server;
  const Connection connection(server.address());
  const std::string empty_triple = Encode("Verify", Text("triples {}"));
  for (const auto& [count, refusal] :
       {std::pair{20'000, "triples: 20000 in one call"},
        {500'000, "request: 500000 entries"}}) {
    std::string request;
    for (int i = 0; i < count; ++i) request += empty_triple;
    RawCall call(connection, "Verify");
    call.Send(grpc::Slice(request));
    ExpectError(call.Finish(), grpc::INVALID_ARGUMENT, refusal);
  }
}

TEST(CompressedRequestTest, IsServedUpToTheLimitInEitherFormat) {
  std::string triples;
  for (int i = 0; i < 1000; ++i)
    triples += "triples { p: '11' q: '23' omega: '2' } ";
  const std::string request = Encode("Verify", Text(triples));
  const ServerProcess server(
      {"--max-request-bytes", absl::StrCat(request.size())});
  const Connection connection(server.address());
  for (const auto format : {GRPC_COMPRESS_GZIP, GRPC_COMPRESS_DEFLATE}) {
    // Too short to be compressed; short even when inflated; and long.
    for (const int count : {1, 100, 1000}) {
      RawCall call(connection, "Verify", format);
      call.Send(grpc::Slice(request.substr(0, request.size() / 1000 * count)));
      ExpectError(call.Finish(), grpc::OK);
      v1::VerifyResponse reply;
      ASSERT_TRUE(reply.ParseFromString(call.last_reply()));
      EXPECT_EQ(reply.verdicts_size(), count);
    }
    RawCall past(connection, "Verify", format);
    past.Send(grpc::Slice(request + '\0'));
    ExpectError(past.Finish(), grpc::INVALID_ARGUMENT, "inflated");
  }
}

// gRPC itself would inflate all of it, and then say RESOURCE_EXHAUSTED.
TEST(CompressedRequestTest, IsNotInflatedPastTheLimit) {
  const ServerProcess server({"--health-listen", "127.0.0.1:0"});
  const grpc::Slice zeros(std::string(16 << 20, '\0'));
  const Connection connection(server.address());
  RawCall call(connection, "Verify", GRPC_COMPRESS_GZIP);
  call.Send(zeros);
  ExpectError(call.Finish(), grpc::INVALID_ARGUMENT, "--max-request-bytes");
  for (const char* port : {"address", "health"}) {
    const Connection probe(server.Announced(port));
    RawCall check(probe, "/grpc.health.v1.Health/Check", GRPC_COMPRESS_GZIP);
    check.Send(zeros);
    ExpectError(check.Finish(), grpc::INVALID_ARGUMENT);
  }
}

TEST(CompressedRequestTest, OfAHealthCheckIsRead) {
  const ServerProcess server({"--health-listen", "127.0.0.1:0"});
  // The last of these counts. There are enough for gRPC to compress them.
  grpc::health::v1::HealthCheckRequest request;
  request.set_service("liveness");
  std::string repeated;
  for (int i = 0; i < 50; ++i) repeated += request.SerializeAsString();
  for (const char* port : {"address", "health"}) {
    const Connection probe(server.Announced(port));
    RawCall check(probe, "/grpc.health.v1.Health/Check", GRPC_COMPRESS_GZIP);
    check.Send(grpc::Slice(repeated));
    ExpectError(check.Finish(), grpc::OK);
  }
}

TEST(CompressedRequestTest, IsRefusedIfItIsCutShortOrRunsOn) {
  const std::string plain = Encode("Generate", Text(kWordSize));
  std::string packed(100, '\0');
  uLongf size = packed.size();
  ASSERT_EQ(
      compress(reinterpret_cast<Bytef*>(packed.data()), &size,
               reinterpret_cast<const Bytef*>(plain.data()), plain.size()),
      Z_OK);
  // No client of gRPC's would send the others.
  for (const size_t sent : {size, size - 1, size + 1, uLongf{0}}) {
    grpc_slice slice = grpc_slice_from_copied_buffer(packed.data(), sent);
    grpc::ByteBuffer bytes;
    *reinterpret_cast<grpc_byte_buffer**>(&bytes) =
        grpc_raw_compressed_byte_buffer_create(&slice, 1,
                                               GRPC_COMPRESS_DEFLATE);
    grpc_slice_unref(slice);
    Scheduler scheduler(1, {});
    OpenCall call(scheduler);
    PlanCache plans({});
    EXPECT_EQ(
        StartJob(Methods().front(), bytes, plans, call.job).status().code(),
        sent == size ? absl::StatusCode::kOk
                     : absl::StatusCode::kInvalidArgument)
        << sent;
  }
}

TEST(StatusTest, ALongRefusalFitsTheTrailersAndKeepsItsField) {
  std::string reason = "x";
  while (reason.size() < 9000) reason += "\u03c9";
  const grpc::Status status = ToGrpc(ToStatus({"q_max", reason}));
  EXPECT_LT(
      3 * status.error_message().size() + 2 * status.error_details().size(),
      8000);
  EXPECT_THAT(status.error_message(), testing::StartsWith("q_max: x\u03c9"));
  EXPECT_TRUE(v1::StatusDetails().ParseFromString(status.error_details()));
}

}  // namespace
}  // namespace primeap::server
