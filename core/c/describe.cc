// The parameters of each task, from the core's tables.

#include <memory>
#include <string_view>

#include "core/c/context.h"
#include "core/c/verify.h"
#include "primeap/list.h"
#include "primeap/moduli.h"
#include "primeap/root.h"

primeap_code primeap_describe(primeap_context* context, const char* task,
                              primeap_table** parameters) {
  namespace c = primeap::c;
  return c::Make(context, parameters, [task]() -> c::TableOr {
    auto table = std::make_unique<primeap_table>();
    const auto add = [&](std::string_view owner, auto fields) {
      if (task == nullptr || task != owner) return;
      for (const primeap::Field& field : fields) {
        table->records.emplace_back().Add("", field);
      }
    };
    add("generate", primeap::ParameterFields());
    add("moduli", primeap::ParameterFields());
    add("moduli", primeap::ModuliFields());
    add("list", primeap::ListFields());
    add("root", primeap::RootFields());
    add("verify", c::VerifyOptionFields());
    if (table->size() > 0) return table;
    return primeap::ToStatus(
        {"task", "must be generate, moduli, list, root or verify"});
  });
}
