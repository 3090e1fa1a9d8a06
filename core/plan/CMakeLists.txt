target_sources(primeap_core PRIVATE
  analysis.cc checks.cc fields.cc plan.cc ranges.cc objection.cc)

primeap_add_test(plan_test
  SOURCES plan_test.cc refusal_test.cc
  LIBRARIES primeap::core absl::str_format absl::strings ${PRIMEAP_MPFR_LIBRARY})
