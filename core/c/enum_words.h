// The core's enumerations as words: those of primeap.proto, in lower case and
// without their prefix. The compiler reports a value that a switch lacks.

#ifndef PRIMEAP_CORE_C_ENUM_WORDS_H_
#define PRIMEAP_CORE_C_ENUM_WORDS_H_

#include <string>

#include "primeap/evidence.h"
#include "primeap/fields.h"
#include "primeap/plan.h"
#include "primeap/results.h"
#include "primeap/verify.h"

namespace primeap::c {

inline std::string WordFor(Evidence value) {
  switch (value) {
    case Evidence::kDeterministic:
      return "deterministic";
    case Evidence::kPocklington:
      return "pocklington";
    case Evidence::kMillerRabin:
      return "miller_rabin";
    case Evidence::kRootWitness:
      return "root_witness";
    case Evidence::kAprcl:
      return "aprcl";
    case Evidence::kAks:
      return "aks";
    case Evidence::kEcpp:
      return "ecpp";
    case Evidence::kCubeRoot:
      return "cube_root";
    case Evidence::kCertificate:
      return "certificate";
  }
  return "unspecified";
}

inline std::string WordFor(Step value) {
  switch (value) {
    case Step::kP:
      return "p";
    case Step::kQ:
      return "q";
    case Step::kOmega:
      return "omega";
  }
  return "unspecified";
}

inline std::string WordFor(Basis value) {
  switch (value) {
    case Basis::kProven:
      return "proven";
    case Basis::kHeuristic:
      return "heuristic";
    case Basis::kGrh:
      return "grh";
  }
  return "unspecified";
}

inline std::string WordFor(Defect value) {
  switch (value) {
    case Defect::kPNotPrime:
      return "p_not_prime";
    case Defect::kQNotPrime:
      return "q_not_prime";
    case Defect::kPDoesNotDivide:
      return "p_does_not_divide";
    case Defect::kOmegaOutOfRange:
      return "omega_out_of_range";
    case Defect::kWrongOrder:
      return "wrong_order";
    case Defect::kWrongTwoAdicRoot:
      return "wrong_two_adic_root";
    case Defect::kWrongLiftedOmega:
      return "wrong_lifted_omega";
    case Defect::kWrongGenerator:
      return "wrong_generator";
    case Defect::kWrongCertificate:
      return "wrong_certificate";
  }
  return "unspecified";
}

inline std::string WordFor(Hint value) {
  switch (value) {
    case Hint::kAnyOrder:
      return "any_order";
    case Hint::kSwapped:
      return "swapped";
  }
  return "unspecified";
}

inline std::string WordFor(FieldKind value) {
  switch (value) {
    case FieldKind::kSwitch:
      return "switch";
    case FieldKind::kCount:
      return "count";
    case FieldKind::kInteger:
      return "integer";
    case FieldKind::kIntegers:
      return "integers";
    case FieldKind::kReal:
      return "real";
    case FieldKind::kChoice:
      return "choice";
  }
  return "unspecified";
}

}  // namespace primeap::c

#endif  // PRIMEAP_CORE_C_ENUM_WORDS_H_
