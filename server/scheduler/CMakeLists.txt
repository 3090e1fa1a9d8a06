# No gRPC here: Debian's is not built for ThreadSanitizer.
add_library(primeap_scheduler STATIC
  admission.cc job.cc spread.cc system.cc workers.cc)
target_include_directories(primeap_scheduler PUBLIC
  ${PROJECT_SOURCE_DIR}/core/include)
target_link_libraries(primeap_scheduler
  PUBLIC absl::status absl::statusor Threads::Threads
  PRIVATE absl::strings)

primeap_add_test(scheduler_test
  SOURCES admission_test.cc job_test.cc spread_test.cc system_test.cc
          workers_test.cc ../testing/scratch_directory.cc
  LIBRARIES primeap_scheduler)
