set(schema ${CMAKE_CURRENT_SOURCE_DIR}/primeap/v1/primeap.proto)
set(stem ${CMAKE_CURRENT_BINARY_DIR}/primeap/v1/primeap)
add_custom_command(
  OUTPUT ${stem}.pb.cc ${stem}.pb.h ${stem}.grpc.pb.cc ${stem}.grpc.pb.h
  COMMAND protobuf::protoc -I${CMAKE_CURRENT_SOURCE_DIR}
          --cpp_out=${CMAKE_CURRENT_BINARY_DIR}
          --grpc_out=${CMAKE_CURRENT_BINARY_DIR}
          --plugin=protoc-gen-grpc=$<TARGET_FILE:gRPC::grpc_cpp_plugin>
          ${schema}
  DEPENDS ${schema}
  VERBATIM)

add_library(primeap_proto STATIC ${stem}.pb.cc ${stem}.grpc.pb.cc)
target_include_directories(primeap_proto SYSTEM PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(primeap_proto PUBLIC gRPC::grpc++ protobuf::libprotobuf)
# Generated code: its warnings are not ours to mend.
target_compile_options(primeap_proto PRIVATE -w)
