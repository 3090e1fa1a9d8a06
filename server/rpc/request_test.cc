// What the common path does to the request of every RPC, in a real process.

#include <google/protobuf/unknown_field_set.h>

#include "absl/strings/str_cat.h"
#include "primeap/refusal.h"
#include "server/methods/table.h"
#include "server/rpc/status.h"
#include "server/testing/expectations.h"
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
