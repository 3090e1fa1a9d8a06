// Walks the proto's descriptors, so that a field which the client cannot send
// or read fails here.

#include "client/cpp/messages.h"

#include <google/protobuf/util/message_differencer.h>
#include <gtest/gtest.h>

#include <set>
#include <string>

#include "client/cpp/retrier.h"

namespace primeap::client {
namespace {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;
using google::protobuf::util::MessageDifferencer;

// Gives every field, at any depth, a value that is not its default, and numbers
// that all differ. Of each oneof, it sets the field at position `choice`.
void FillEveryField(int choice, int& counter, Message* message) {
  const google::protobuf::Reflection& write = *message->GetReflection();
  for (int i = 0; i < message->GetDescriptor()->field_count(); ++i) {
    const FieldDescriptor* field = message->GetDescriptor()->field(i);
    const auto* oneof = field->real_containing_oneof();
    if (oneof != nullptr &&
        oneof->field(choice % oneof->field_count()) != field) {
      continue;
    }
    ++counter;
    switch (field->cpp_type()) {
      case FieldDescriptor::CPPTYPE_BOOL:
        write.SetBool(message, field, true);
        break;
      case FieldDescriptor::CPPTYPE_UINT32:
        write.SetUInt32(message, field, counter);
        break;
      case FieldDescriptor::CPPTYPE_UINT64:
        write.SetUInt64(message, field, (uint64_t{1} << 60) + counter);
        break;
      case FieldDescriptor::CPPTYPE_DOUBLE:
        write.SetDouble(message, field, 1.0 / counter);
        break;
      case FieldDescriptor::CPPTYPE_ENUM:
        write.SetEnumValue(message, field,
                           field->enum_type()->value_count() - 1);
        break;
      case FieldDescriptor::CPPTYPE_MESSAGE:
        FillEveryField(choice, counter,
                       field->is_repeated()
                           ? write.AddMessage(message, field)
                           : write.MutableMessage(message, field));
        break;
      default:
        const std::string digits = std::to_string(counter).append(30, '7');
        if (field->is_repeated()) {
          write.AddString(message, field, digits);
        } else {
          write.SetString(message, field, digits);
        }
    }
  }
}

// `own` names the fields that the client sets by itself.
template <class Struct, class Proto>
void ExpectRoundTrip(const std::set<std::string>& own = {}) {
  constexpr int kMoreThanAnyOneofHas = 10;
  for (int choice = 0; choice < kMoreThanAnyOneofHas; ++choice) {
    Proto full;
    int counter = 0;
    FillEveryField(choice, counter, &full);
    for (const std::string& name : own) {
      Proto::GetReflection()->ClearField(
          &full, Proto::descriptor()->FindFieldByName(name));
    }
    Struct converted;
    ASSERT_EQ(FromMessage(full, &converted), absl::OkStatus());
    Proto back;
    ASSERT_EQ(ToMessage(converted, &back), absl::OkStatus());
    std::string difference;
    MessageDifferencer differencer;
    differencer.ReportDifferencesToString(&difference);
    ASSERT_TRUE(differencer.Compare(full, back)) << difference;
  }
}

TEST(MessagesTest, EveryFieldOfARequestCanBeSent) {
  ExpectRoundTrip<Request, v1::GenerateStreamRequest>({"packed"});
  ExpectRoundTrip<ListRequest, v1::ListPrimesRequest>({"packed", "total"});
  ExpectRoundTrip<RootRequest, v1::FindRootRequest>();
  ExpectRoundTrip<ModuliRequest, v1::GenerateModuliRequest>();
  ExpectRoundTrip<VerifyOptions, v1::VerifyRequest>({"triples", "claims"});
  ExpectRoundTrip<Claim, v1::Claim>();
}

TEST(MessagesTest, EveryFieldOfAnAnswerCanBeRead) {
  ExpectRoundTrip<Plan, v1::Plan>();
  ExpectRoundTrip<Result, v1::Result>();
  ExpectRoundTrip<FoundRoot, v1::FindRootResponse>();
  ExpectRoundTrip<Moduli, v1::GenerateModuliResponse>();
}

TEST(MessagesTest, ANumberThatIsNotDecimalIsAnError) {
  v1::Result message;
  message.mutable_triple()->set_q("0x17");
  Result result;
  EXPECT_TRUE(absl::IsDataLoss(FromMessage(message, &result)));
}

TEST(MessagesTest, NamesWhatTheFirstReleaseLacks) {
  v1::GenerateStreamRequest generate;
  generate.set_packed(true);
  generate.mutable_parameters()->set_certificate(true);
  EXPECT_EQ(NewFeatureOf(generate), "");
  generate.mutable_parameters()->set_q_min("0");
  EXPECT_EQ(NewFeatureOf(generate), "`q_min`");

  v1::VerifyRequest verify;
  verify.add_triples()->set_certificate("unread");
  EXPECT_EQ(NewFeatureOf(verify), "");
  verify.add_triples()->set_order("4");
  EXPECT_EQ(NewFeatureOf(verify), "`order`");

  EXPECT_EQ(NewFeatureOf(v1::ListPrimesRequest()), "ListPrimes");
}

TEST(MessagesTest, NamesWhatTheSecondReleaseLacks) {
  v1::GenerateModuliRequest moduli;
  moduli.mutable_parameters()->set_q_min("0");
  EXPECT_EQ(NewFeatureOf(moduli, 2), "");
  moduli.mutable_parameters()->set_safe(true);
  EXPECT_EQ(NewFeatureOf(moduli, 2), "`safe`");
}

TEST(MessagesTest, SafeThatIsOffExcludesNothing) {
  v1::Parameters message;
  EXPECT_EQ(ToMessage(Parameters{.p = 3, .safe = false}, &message),
            absl::OkStatus());
  EXPECT_EQ(message.p(), "3");
  message.Clear();
  EXPECT_TRUE(absl::IsInvalidArgument(
      ToMessage(Parameters{.p = 3, .safe = true}, &message)));
}

}  // namespace
}  // namespace primeap::client
