// Asks a server for three word-size triples.
//
//   with_client 127.0.0.1:50051

#include <primeap/client.h>

#include <iostream>

int main(int argc, char** argv) {
  using primeap::client::Client;
  const auto client = Client::Connect(argc > 1 ? argv[1] : "127.0.0.1:50051");
  if (!client.ok()) {
    std::cerr << client.status() << "\n";
    return 1;
  }
  const auto batch = client->Generate(
      {.parameters = {.q_bits = 62}, .seed = "job-1", .count = 3});
  if (!batch.ok()) {
    std::cerr << batch.status() << "\n";
    return 1;
  }
  for (const primeap::client::Result& result : batch->results) {
    if (const auto& triple = result.triple) {
      std::cout << triple->p << " " << triple->q << " " << triple->omega
                << "\n";
    } else {
      std::cout << "FAIL\n";
    }
  }
  std::cout << "chance of FAIL: " << batch->plan.failure.at_most << "\n";
}
