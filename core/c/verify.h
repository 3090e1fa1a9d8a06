// The parameters of primeap_verify.

#ifndef PRIMEAP_CORE_C_VERIFY_H_
#define PRIMEAP_CORE_C_VERIFY_H_

#include "primeap/fields.h"
#include "primeap/verify.h"

namespace primeap::c {

FieldTable<VerifyOptions> VerifyOptionFields();

}  // namespace primeap::c

#endif  // PRIMEAP_CORE_C_VERIFY_H_
