// Help, man pages and shell completion.

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <system_error>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/substitute.h"
#include "client/cli/flags/command_line.h"
#include "core/numbers/status_macros.h"

namespace primeap::cli {
namespace {

constexpr char kAbout[] =
    "Primes in arithmetic progressions, with roots of unity of a given order";

constexpr char kMainExamples[] = R"(  primeap generate
  primeap generate --q-bits 62 --count 1000 --seed job-1 --format csv
  primeap generate --safe --q-bits 512 --root least --format pem
  primeap list --order 2^14 --q-bits 20
  primeap root 3329 --order 256
  primeap verify 11 23 2
  primeap generate --help)";

// What help and a man page both say, before it is laid out.
struct Page {
  struct Part {
    std::string heading;
    std::vector<std::pair<std::string, std::string>> terms;  // With meanings.
  };
  std::string name;  // "primeap generate"
  std::string summary;
  std::string usage;
  std::vector<Part> parts;
  std::string examples;
};

Page::Part CommandsPart() {
  Page::Part part = {"Commands", {}};
  for (const Command& command : Commands()) {
    part.terms.emplace_back(command.name, command.summary);
  }
  return part;
}

void AddFlagParts(std::span<const Flag> flags, Page* page) {
  for (const Flag& flag : flags) {
    auto part = std::find_if(
        page->parts.begin(), page->parts.end(),
        [&](const Page::Part& each) { return each.heading == flag.section; });
    if (part == page->parts.end()) {
      part = page->parts.insert(part, {flag.section, {}});
    }
    std::string meaning = SpellFlags(flag.help, flags);
    if (*flag.variable != '\0')
      absl::StrAppend(&meaning, " [", flag.variable, "]");
    part->terms.emplace_back(
        absl::StrCat(flag.spelling(), flag.takes_value() ? " " : "",
                     flag.value),
        meaning);
  }
}

Page PageOf(const Command* command) {
  if (command != nullptr) {
    Page page = {
        absl::StrCat("primeap ", command->name),
        command->summary,
        absl::StrCat(command->operands == nullptr ? "" : command->operands,
                     command->operands == nullptr ? "" : " ", "[FLAGS]"),
        {},
        command->examples};
    AddFlagParts(command->flags, &page);
    return page;
  }
  Page page = {
      "primeap", kAbout, "COMMAND [FLAGS]", {CommandsPart()}, kMainExamples};
  AddFlagParts(CommonFlags(), &page);
  page.parts.push_back(
      {"Help",
       {{"-h, --help", "Print this, or after a command, its own flags"},
        {"--version", "Print the version"}}});
  page.parts.push_back(
      {"Exit codes",
       {{"0", "Good"},
        {"1", "A FAIL, too few primes, an invalid triple, or not serving"},
        {"2", "Bad usage, parameters or input"},
        {"3", "The service is unreachable, busy, too old or out of time"},
        {"4", "The output cannot be written"}}});
  return page;
}

// The terms on the left, and their meanings wrapped on the right.
std::string Table(const Page::Part& part) {
  constexpr size_t kWidth = 80;
  constexpr size_t kLongestTermBesideItsMeaning = 22;
  size_t margin = 0;
  for (const auto& [term, meaning] : part.terms) {
    margin = std::max(margin,
                      std::min(term.size(), kLongestTermBesideItsMeaning) + 3);
  }
  std::string text = part.heading + ":\n";
  for (const auto& [term, meaning] : part.terms) {
    std::string line = "  " + term;
    if (line.size() >= margin) text += std::exchange(line, "") + "\n";
    for (const absl::string_view word : absl::StrSplit(meaning, ' ')) {
      if (line.size() + 1 + word.size() > kWidth) {
        text += std::exchange(line, "") + "\n";
      }
      line.resize(std::max(line.size(), margin), ' ');
      absl::StrAppend(&line, " ", word);
    }
    text += line + "\n";
  }
  return text;
}

// Text in which nothing is a request or an escape of the man page's language.
std::string Roff(const std::string& text) {
  return "\\&" + absl::StrReplaceAll(text, {{"\\", "\\e"},
                                            {"-", "\\-"},
                                            {"^", "\\(ha"},
                                            {"'", "\\(aq"},
                                            {"\n", "\n\\&"}});
}

std::string ManName(const Page& page) {
  return absl::StrReplaceAll(page.name, {{" ", "-"}});
}

std::string ManPage(const Page& page) {
  std::string text = absl::StrCat(
      ".TH ", absl::AsciiStrToUpper(ManName(page)),
      " 1 \"\" \"primeap " PRIMEAP_VERSION "\"\n.SH NAME\n", ManName(page),
      " \\- ", Roff(page.summary), "\n.SH SYNOPSIS\n.B ", page.name, "\n",
      Roff(page.usage), "\n");
  for (const Page::Part& part : page.parts) {
    absl::StrAppend(&text, ".SH ", Roff(absl::AsciiStrToUpper(part.heading)),
                    "\n");
    for (const auto& [term, meaning] : part.terms) {
      absl::StrAppend(&text, ".TP\n.B ", Roff(term), "\n", Roff(meaning), "\n");
    }
  }
  std::vector<std::string> others = {"primeap"};
  for (const Command& command : Commands()) {
    others.push_back(absl::StrCat("primeap-", command.name));
  }
  std::erase(others, ManName(page));
  return absl::StrCat(text, ".SH EXAMPLES\n.nf\n", Roff(page.examples),
                      "\n.fi\n.SH SEE ALSO\n.nh\n.ad l\n",
                      Roff(absl::StrJoin(others, "(1), ")), "(1)\n");
}

// The arms of a `case` on "COMMAND PREVIOUS-WORD". `words` are offered, with
// the flags, wherever no flag awaits its value.
std::string CompletionArms(const std::string& command,
                           std::span<const Flag> flags, std::string words) {
  std::string arms;
  for (const Flag& flag : flags) {
    absl::StrAppend(&words, " ", flag.spelling());
    if (!flag.takes_value()) continue;
    absl::StrAppend(&arms, "    '", command, " ", flag.spelling(), "') ",
                    flag.value == std::string_view("FILE")
                        ? "compopt -o default"
                        : "words='" + absl::StrJoin(flag.choices(), " ") + "'",
                    " ;;\n");
  }
  return absl::StrCat(arms, "    '", command, " '*) words='", words, "' ;;\n");
}

std::string BashCompletion() {
  std::vector<std::string> names;
  std::string arms;
  for (const Command& command : Commands()) {
    names.emplace_back(command.name);
    arms += CompletionArms(command.name, command.flags, "--help");
  }
  arms += CompletionArms("", CommonFlags(),
                         absl::StrJoin(names, " ") + " --help --version");
  return absl::Substitute(R"(# Bash completion for primeap.
_primeap() {
  local command='' word words=''
  for word in "$${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    case $$word in $0) command=$${command:-$$word} ;; esac
  done
  case "$$command $$3" in
$1  esac
  mapfile -t COMPREPLY < <(compgen -W "$$words" -- "$$2")
}
complete -F _primeap primeap
)",
                          absl::StrJoin(names, " | "), arms);
}

absl::Status WriteFile(const std::filesystem::path& path,
                       const std::string& text) {
  std::error_code shows_on_writing;
  std::filesystem::create_directories(path.parent_path(), shows_on_writing);
  std::ofstream file(path, std::ios::binary);
  file << text;
  file.close();
  if (file) return absl::OkStatus();
  return absl::InvalidArgumentError(absl::StrCat(
      path.string(), ": ", std::generic_category().message(errno)));
}

absl::Status WriteManPage(const std::string& folder, const Page& page) {
  return WriteFile(folder + "/man1/" + ManName(page) + ".1", ManPage(page));
}

}  // namespace

std::string ShortHelp() {
  return absl::StrCat(kAbout, ".\n\n", Table(CommandsPart()),
                      "\nEach has --help, with examples.\n");
}

std::string Help(const Command* command) {
  const Page page = PageOf(command);
  std::string text = absl::StrCat(page.summary, ".\n\nUsage: ", page.name, " ",
                                  page.usage, "\n");
  for (const Page::Part& part : page.parts) {
    absl::StrAppend(&text, "\n", Table(part));
  }
  return absl::StrCat(text, "\nExamples:\n", page.examples, "\n");
}

absl::Status WriteManuals(const std::string& folder) {
  PRIMEAP_RETURN_IF_ERROR(WriteManPage(folder, PageOf(nullptr)));
  for (const Command& command : Commands()) {
    PRIMEAP_RETURN_IF_ERROR(WriteManPage(folder, PageOf(&command)));
  }
  return WriteFile(folder + "/completions/primeap", BashCompletion());
}

}  // namespace primeap::cli
