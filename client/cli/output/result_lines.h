// One result in each format. These append to a buffer and, for a triple in CSV
// or JSON, allocate nothing: a word-size row must cost far less than its
// search.

#ifndef PRIMEAP_CLIENT_CLI_OUTPUT_RESULT_LINES_H_
#define PRIMEAP_CLIENT_CLI_OUTPUT_RESULT_LINES_H_

#include <string>

#include "primeap/v1/primeap.pb.h"

namespace primeap::cli {

// Extras have a column only if `parameters` ask for them.
std::string CsvHeader(const v1::Parameters& parameters);

// `result` must be a triple.
void AppendCsv(const v1::Result& result, std::string* out);

void AppendJson(const v1::Result& result, std::string* out);

void AppendText(const v1::Result& result, const v1::Parameters& parameters,
                std::string* out);

// "index 3: FAIL at step q. " and the advice, in terms of flags.
std::string DescribeFailure(const v1::Result& result);

}  // namespace primeap::cli

#endif  // PRIMEAP_CLIENT_CLI_OUTPUT_RESULT_LINES_H_
