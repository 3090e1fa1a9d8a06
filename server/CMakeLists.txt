add_subdirectory(scheduler)

add_library(primeap_server STATIC
  from_proto.cc generation.cc listener.cc plan_cache.cc server.cc service.cc
  to_proto.cc)
target_link_libraries(primeap_server
  PUBLIC primeap::core primeap_proto primeap_scheduler
  PRIVATE absl::strings)

add_subdirectory(daemon)
if(PRIMEAP_BUILD_TESTS OR PRIMEAP_BUILD_BENCHMARKS)
  add_subdirectory(testing)
endif()
