// What Protobuf has renamed or withdrawn since version 3.21.

#ifndef PRIMEAP_DEPLOY_COMPAT_PROTOBUF_H_
#define PRIMEAP_DEPLOY_COMPAT_PROTOBUF_H_

#include <boost/locale/utf.hpp>
#include <string_view>

namespace primeap::compat {

// Makes JSON show the fields that hold their default value. `options` is a
// google::protobuf::util::JsonPrintOptions.
void PrintDefaultFields(auto& options) {
  if constexpr (requires { options.always_print_fields_with_no_presence; }) {
    options.always_print_fields_with_no_presence = true;
  } else {
    options.always_print_primitive_fields = true;
  }
}

// Whether a string field may hold `text`.
inline bool IsUtf8(std::string_view text) {
  namespace utf = boost::locale::utf;
  for (auto next = text.begin(); next != text.end();) {
    const utf::code_point c = utf::utf_traits<char>::decode(next, text.end());
    if (c == utf::illegal || c == utf::incomplete) return false;
  }
  return true;
}

}  // namespace primeap::compat

#endif  // PRIMEAP_DEPLOY_COMPAT_PROTOBUF_H_
