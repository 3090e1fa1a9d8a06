set(grpc_plugin $<TARGET_FILE:gRPC::grpc_cpp_plugin>)
if(CMAKE_CROSSCOMPILING)  # That one is for the other CPU.
  find_program(PRIMEAP_GRPC_PLUGIN grpc_cpp_plugin REQUIRED)
  set(grpc_plugin ${PRIMEAP_GRPC_PLUGIN})
endif()

# Makes a library of the messages and stubs of ROOT/STEM.proto.
function(primeap_add_proto target root stem)
  set(schema ${root}/${stem}.proto)
  set(out ${CMAKE_CURRENT_BINARY_DIR}/${stem})
  add_custom_command(
    OUTPUT ${out}.pb.cc ${out}.pb.h ${out}.grpc.pb.cc ${out}.grpc.pb.h
    COMMAND protobuf::protoc -I${root}
            --cpp_out=${CMAKE_CURRENT_BINARY_DIR}
            --grpc_out=${CMAKE_CURRENT_BINARY_DIR}
            --plugin=protoc-gen-grpc=${grpc_plugin}
            ${schema}
    DEPENDS ${schema}
    VERBATIM)

  add_library(${target} STATIC ${out}.pb.cc ${out}.grpc.pb.cc)
  target_include_directories(${target} SYSTEM PUBLIC
    $<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_libraries(${target} PUBLIC gRPC::grpc++ protobuf::libprotobuf)
  # Generated code: its warnings are not ours to mend.
  target_compile_options(${target} PRIVATE -w)
endfunction()

primeap_add_proto(primeap_proto ${CMAKE_CURRENT_SOURCE_DIR} primeap/v1/primeap)
# For deploy/compat/library_log.h. Debian 12's Abseil has no log.
if(TARGET absl::log_sink_registry)
  foreach(part log_globals log_initialize log_sink_registry)
    target_link_libraries(primeap_proto INTERFACE $<BUILD_INTERFACE:absl::${part}>)
  endforeach()
endif()

# gRPC serves the standard health service, but ships no stubs for it.
primeap_add_proto(primeap_health_proto ${PROJECT_SOURCE_DIR}/deploy/compat
                  grpc/health/v1/health)
target_compile_options(primeap_health_proto PRIVATE $<$<CONFIG:Release>:-O1>)
