// Tables. Their columns are named by --columns, or else by a header, or else by
// their positions. Within one, nothing is passed over but comments and rulings.

#include <algorithm>
#include <set>
#include <string>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "client/cli/input/cells.h"
#include "client/cli/input/record.h"
#include "core/numbers/status_macros.h"
#include "primeap/verify.h"

namespace primeap::input {
namespace {

constexpr char kColumnsAdvice[] =
    "name the columns with --columns, such as --columns q,skip,generator";
constexpr char kRuling[] = "[-=+|: \t]*(---|===|-:? ?[|] ?:?-)[-=+|: \t]*";

// The one that gives the most of a row or a header. Of equals the first wins,
// so that another does not make numbers out of the pieces of a bad row.
char BestDelimiter(std::string_view line, bool hex) {
  Cells cells;
  char best = ',';
  int best_rank = 0;
  const bool is_one_number =
      line.find_first_of(kDelimiters) == line.npos ||
      (Matches(line, "[^\t,]*[*<^][^\t,]*") && IsNumber(line, hex));
  for (const char delimiter : is_one_number ? "" : kDelimiters) {
    SplitCells(line, delimiter, &cells);
    const size_t width = UsedWidth(cells);
    const auto known = std::ranges::count_if(cells, [hex](const auto& cell) {
      return LooksNumeric(cell, hex) || RoleNamed(cell) < kOwn;
    });
    const int rank = known >= 2 ? 2 + (width >= 3) : known == 1 && width >= 2;
    if (rank > best_rank) best = delimiter;
    best_rank = std::max(rank, best_rank);
  }
  return best;
}

class Table {
 public:
  enum Origin { kFlag, kHeader, kPositions, kOpenSsh };

  // The table whose first row is `line`. A delimiter of 0 is found from it.
  Table(std::string_view line, const ReadOptions& options, char delimiter = 0)
      : options_(options),
        delimiter_(delimiter ? delimiter : BestDelimiter(line, options.hex)) {
    SplitCells(line, delimiter_, &cells_);
    const size_t used = UsedWidth(cells_);
    size_t margin = 0;  // Empty cells at the start, as in Markdown.
    while (margin < used && TrimSpaces(cells_[margin]).empty()) ++margin;
    if (!options.columns.empty()) {
      origin_ = kFlag;
      record_.author = Record::kUser;
      roles_ = options.columns;
      const size_t spare = used - std::min(used, roles_.size());
      margin = std::min(margin, std::max<size_t>(spare, line.ends_with('|')));
    } else if (used >= 6 &&
               Matches(cells_[0] + " " + cells_[1] + " " + cells_[2],
                       R"(\d{14} \d\d? \d\d?)")) {
      origin_ = kOpenSsh;
      options_.hex = options_.safe = true;
      roles_ = {kForeign, kOwn, kForeign, kForeign, kOwn, kOmega, kQ};
      names_ = {"time", "type", "tests", "tries"};
    } else {
      // Empty cells before a short row are more likely numbers that were lost.
      if (used - margin < 3 && delimiter_ != '|') margin = 0;
      const size_t width = used - margin;
      roles_ = {kP, kQ, kOmega};
      if (width == 1) roles_ = {kQ};
      if (width == 2 && (options.safe || !options.order.empty()))
        roles_ = {kQ, kOmega};
      if (width > 3) roles_.insert(roles_.begin(), kForeign);
      if (width > 1) roles_.resize(width, kForeign);
    }
    roles_.insert(roles_.begin(), margin, kForeign);
    Name(names_);
  }

  // The table below a line that names p, q, omega or a certificate as a header
  // does. It may be faulty.
  static std::optional<Table> Under(std::string_view line,
                                    const ReadOptions& options) {
    if (!options.columns.empty()) return std::nullopt;
    Table table(line, {});
    table.options_ = options;
    table.origin_ = kHeader;
    table.roles_.clear();
    size_t ours = 0;
    size_t numeric = 0;
    for (const std::string& cell : table.cells_) {
      table.record_.Add(table.roles_.emplace_back(RoleNamed(cell)), {});
      ours += table.roles_.back() < kOwn ? 1 : 0;
      numeric += LooksNumeric(cell, false) ? 1 : 0;
    }
    table.Name(table.cells_);
    const Record& names = table.record_;
    const size_t width = UsedWidth(table.cells_);
    table.fault_ = names.FindFault(options);
    // A sentence or a comment may well mention p, q and omega.
    const bool is_spaced = table.delimiter_ == ' ';
    const bool is_prose =
        (is_spaced && width > 4 && width > ours + 1) ||
        ((is_spaced || IsComment(TrimSpaces(line))) && !table.fault_ &&
         (!names.NamesRoot() || ours < 3) && !names.foreign.empty());
    // As in p,11,q,23,omega,2.
    const bool holds_row =
        ours < 3 ? numeric > 0 : numeric >= 3 && 2 * numeric >= width;
    if (is_prose || holds_row || !names.NamesClaim()) return std::nullopt;
    return table;
  }

  Origin origin() const { return origin_; }
  size_t width() const { return roles_.size(); }
  // Of a header: a column that it lacks or repeats.
  std::optional<Role> fault() const { return fault_; }

  // Gives the columns the names by which the notes know them.
  void Name(Cells names) {
    names.resize(width());
    for (size_t i = 0; i < width(); ++i) {
      names[i] = std::string(Unwrapped(names[i]));
      if (names[i].empty()) names[i] = absl::StrCat("column ", i + 1);
    }
    names_ = std::move(names);
  }

  void Explain(Notes& notes) const {
    if (origin_ == kOpenSsh)
      notes.Explain("Read as OpenSSH's moduli: a safe prime and its g.");
    if (origin_ != kPositions || roles_.back() == kQ) return;
    if (std::ranges::count(roles_, kP) == 0) {
      notes.Explain("The two columns were taken as q and omega.");
    } else if (HasIndex()) {
      notes.Explain(
          "The first four columns were taken as an index, p, q and omega; "
          "--columns names them otherwise.");
    }
  }

  // Takes a row's cells; false if a quote is not closed. In a single column,
  // any delimiter is one too many: 97,101 is not 97101.
  bool Split(std::string_view row) {
    if (width() == 1) delimiter_ = BestDelimiter(row, options_.hex);
    return SplitCells(row, delimiter_, &cells_);
  }
  const Cells& cells() const { return cells_; }

  // Makes the claim of the row that was split last.
  absl::Status Make(uint64_t line, Notes& notes, v1::Claim* claim) {
    if (!cells_[0].empty() && !absl::ascii_isdigit(cells_[0][0]) &&
        Matches(TrimSpaces(cells_[0]), "total.*|.*total|sum|average|mean")) {
      return BadLine(line, "this row is a summary of the others; delete it");
    }
    const size_t used = UsedWidth(cells_);
    if (cells_.size() < width()) cells_.resize(width());
    if (origin_ == kOpenSsh && cells_[1] != "2")
      return BadLine(line, "the type is not 2, that of OpenSSH's safe primes");
    record_.Start(line);
    for (size_t i = 0; i < width(); ++i) {
      const bool is_margin = roles_[i] == kForeign && cells_[i].empty() &&
                             names_[i].starts_with("column ");
      if (!is_margin) record_.Add(roles_[i], {names_[i], cells_[i]});
    }
    PRIMEAP_RETURN_IF_ERROR(record_.MakeClaim(options_, notes, claim));
    if (origin_ == kOpenSsh &&
        cells_[4] != absl::StrCat(msb(Integer(Integer(claim->q()) | 1)))) {
      return BadLine(line, "the size is not the modulus's bits less one");
    }
    if (used <= width()) return absl::OkStatus();
    constexpr std::array kOrigins = {"--columns", "the header", "the first row",
                                     "a row of OpenSSH's"};
    return BadLine(line, absl::StrCat("the row has ", used, " cells, but ",
                                      kOrigins[origin_], " has ", width()));
  }

  // Reads a line as a row, only to see whether it is one.
  absl::StatusOr<v1::Claim> Try(const Line& line) {
    Split(line.text);
    Notes unused;
    v1::Claim claim;
    PRIMEAP_RETURN_IF_ERROR(Make(line.number, unused, &claim));
    return claim;
  }

  // Whether a first row leaves no doubt of what its columns are: it is a valid
  // p, q and omega, alone or after an index of 0 or 1.
  bool IsValidTriple(const Line& line) {
    const absl::StatusOr<v1::Claim> row = Try(line);
    if (!row.ok() || width() < 3 || roles_[width() - 3] != kP ||
        (HasIndex() && !IsAnyOf(Unwrapped(cells_[width() - 4]), {"0", "1"}))) {
      return false;
    }
    const Triple triple = {Integer(row->p() + row->order()), Integer(row->q()),
                           Integer(row->omega())};
    // The row's own verdict comes later, and has all the rounds.
    const auto verdict = Verifier::Create({.composite_probability = 0.5})
                             ->VerifyClaim({triple, row->has_order()});
    return verdict.ok() && !verdict->defect;
  }

  // Whether a line has a row's shape here, whatever words it has too.
  bool Fits(std::string_view line) const {
    const char delimiter = width() == 1 ? ' ' : delimiter_;
    Cells cells;
    SplitCells(line, delimiter, &cells);
    if (Matches(line, kRuling) || AreNumberedNames(cells)) return false;
    const size_t used = std::max<size_t>(UsedWidth(cells), 1);
    const bool is_as_wide =
        delimiter == ' ' ? used == width() : used >= width();
    cells.resize(width());
    std::multiset<std::string> parts;  // Where a claim would stand.
    int numbers = 0;
    for (size_t i = 0; i < width(); ++i) {
      if (roles_[i] >= kOwn) continue;
      const Makeup cell = MakeupOf(*parts.insert(cells[i]));
      numbers += IsNumber(cells[i], options_.hex) || cell.values > cell.words;
    }
    const Makeup makeup = MakeupOf(line);
    // A header has names, and they differ.
    if (is_as_wide && (width() == 1 || !makeup.has_date) &&
        (std::ranges::none_of(parts, IsName) ||
         (parts.size() > 1 && *parts.begin() == *parts.rbegin()))) {
      return true;
    }
    // Any sentence falls into columns at its spaces, and a date at its commas.
    if (delimiter == ' ' && width() != 2 && origin_ != kFlag) {
      return makeup.longest_run >= (width() == 1 ? 1 : 2) &&
             makeup.values >= makeup.words;
    }
    return numbers > 0 && makeup.values > 0 &&
           (is_as_wide || (numbers >= 2 && delimiter != ' ') ||
            (width() == 2 && makeup.starts_with_value));
  }

  // The fields of a line of words that has one for each column, and so is a
  // header. In a comment, as numpy.savetxt writes it, or between other
  // delimiters, they must be single words; between spaces, one must be ours.
  std::optional<Cells> NamesIn(std::string_view line, bool is_comment) const {
    if (is_comment)
      line.remove_prefix(std::min(line.find_first_not_of("#/ "), line.size()));
    if (MakeupOf(line).has_date || Matches(line, kRuling)) return std::nullopt;
    for (const char delimiter : kDelimiters) {
      Cells names;
      SplitCells(line, delimiter, &names);
      const size_t used = UsedWidth(names);
      bool fits = delimiter == ' ' ? used == width() : used >= width();
      bool are_words = width() > 1 || delimiter == ' ';
      bool has_ours = false;
      for (const std::string& name : names) {
        fits &= !IsNumber(name, false);
        are_words &= TrimSpaces(name).find(' ') == name.npos;
        has_ours |= RoleNamed(name) < kOwn;
      }
      const bool is_own = delimiter == (width() == 1 ? ' ' : delimiter_);
      if (fits && ((is_own && !is_comment) ||
                   (are_words && (delimiter != ' ' || (is_own && has_ours))))) {
        return names;
      }
    }
    return std::nullopt;
  }

  // In "#2,11,23,2" the sign may belong to a label in the first column.
  bool IsCommentHere(const Line& line) {
    const std::string_view text = TrimSpaces(line.text);
    return IsComment(text) && !(origin_ <= kHeader && roles_[0] == kForeign &&
                                Matches(text, "#[0-9a-z].*") && Try(line).ok());
  }

 private:
  // Whether the first row has something before its p.
  bool HasIndex() const {
    const size_t p = std::ranges::find(roles_, kP) - roles_.begin();
    return p > 0 && !TrimSpaces(cells_[p - 1]).empty();
  }

  ReadOptions options_;
  Origin origin_ = kPositions;
  char delimiter_;
  std::vector<Role> roles_;
  Cells names_;
  std::optional<Role> fault_;
  Cells cells_;
  Record record_;
};

std::optional<Table> UnderSoundHeader(const Line& line,
                                      const ReadOptions& options) {
  std::optional<Table> table = Table::Under(line.text, options);
  return table && !table->fault() ? table : std::nullopt;
}

// What is wrong with a line that could be a row, and is not one of the table's.
absl::Status RefuseAsRow(const Line& line, const ReadOptions& options) {
  absl::Status fault = Table(line.text, options).Try(line).status();
  if (fault.ok()) fault = BadLine(line.number, "this row is unlike the rest");
  const Makeup makeup = MakeupOf(line.text);
  if (makeup.words == 0 && makeup.values >= 3) return fault;
  return absl::InvalidArgumentError(absl::StrCat(
      fault.message(), "; if the line is a title, put # before it",
      makeup.values >= 2 && options.columns.empty()
          ? "; if the columns are not p, q and omega, give --columns"
          : ""));
}

// Passes over a line above the data, unless it could be a row, or is a faulty
// header that `table` would need. That is null for data of another form.
absl::Status PassOver(const Line& line, const Table* table, Reading& reading) {
  const std::string_view text = TrimSpaces(line.text);
  if (IsComment(text)) return absl::OkStatus();
  // A row with a word and two numbers would not be parted as "Week 51, 2026".
  const bool is_phrase = table && table->width() >= 3 &&
                         Matches(text, R"([^0-9,;| ]+ \d+[,;|] \d+)");
  // Source code opens a table with the likes of "T: [[u64; 3]; 2] = [".
  const bool fits = table && !text.ends_with("= [") && table->Fits(line.text);
  if (fits || (CouldBeRow(text) && !is_phrase))
    return RefuseAsRow(line, reading.options);
  const std::optional<Table> own = Table::Under(line.text, reading.options);
  if (!own || !own->fault() || text.find('=') != text.npos ||
      (table && table->origin() != Table::kPositions)) {
    return absl::OkStatus();
  }
  const Role role = *own->fault();
  const bool is_repeated = std::ranges::any_of(
      own->cells(), [role](auto& name) { return RoleNamed(name) == role; });
  return BadLine(
      line.number,
      absl::StrCat("the header has ", is_repeated ? "more than one" : "no",
                   " column ", kRoleNames[role], "; ",
                   role == kP && !is_repeated ? "give --order, or " : "",
                   kColumnsAdvice));
}

// Goes through the lines above `first`, which gave the table. With --columns, a
// header only lends its names to the skipped columns. It is returned.
absl::StatusOr<std::string> ReadAbove(std::span<const KeptLine> above,
                                      const Line& first, Table& table,
                                      Reading& reading) {
  std::string header;
  for (const auto& [number, whole] : above) {
    PRIMEAP_RETURN_IF_ERROR(PassOver({number, whole}, &table, reading));
    const std::string_view text = TrimSpaces(whole);
    const bool is_comment = IsComment(text);
    const auto names = table.NamesIn(is_comment ? text : whole, is_comment);
    if (names && table.origin() == Table::kFlag && !is_comment) {
      table.Name(*names);
      header = text;
      continue;
    }
    reading.notes.PassOver(number);
    if (!names || table.origin() != Table::kPositions) continue;
    if (!table.IsValidTriple(first)) {
      return BadLine(number, "the header " + Quoted(text) +
                                 " has names that are not ours; " +
                                 kColumnsAdvice);
    }
    reading.notes.Explain(
        "The header's names are not ours. Its columns were taken as p, q and "
        "omega, as the first row is valid so; --columns names them otherwise.");
  }
  return header;
}

// Splits a row that has an open quote, with the lines up to where that closes.
bool SplitLongRow(std::string row, Table& table, TextSource& source) {
  for (Line next; row.size() <= kMaxRowBytes && source.NextLine(&next);) {
    row.append("\n").append(next.text);
    if (std::ranges::count(next.text, '"') % 2 != 0) return table.Split(row);
  }
  return false;
}

}  // namespace

size_t ColumnsOf(const Line& line, const ReadOptions& options) {
  if (UnderSoundHeader(line, options)) return SIZE_MAX;
  const std::string_view text = TrimSpaces(line.text);
  // With --hex, NIST's heading [FA] would be a number.
  if (IsComment(text) || Matches(text, R"(\[[a-f]+\])")) return 0;
  Table table(line.text, options);
  return table.Try(line).ok() ? table.width() : 0;
}

absl::Status SplitTable(std::span<const KeptLine> above, Reading& reading) {
  const ReadOptions& options = reading.options;
  Line line;
  if (!reading.source.NextLine(&line)) return absl::OkStatus();
  Table table =
      UnderSoundHeader(line, options).value_or(Table(line.text, options));
  PRIMEAP_ASSIGN_OR_RETURN(const std::string header,
                           ReadAbove(above, line, table, reading));
  const bool has_header = table.origin() == Table::kHeader;
  if (!has_header && !table.Try(line).ok()) return RefuseAsRow(line, options);
  table.Explain(reading.notes);

  uint64_t header_line = has_header ? line.number : 0;
  do {
    const std::string_view text = TrimSpaces(line.text);
    if (text == header && !text.empty()) header_line = line.number;
    if (text.empty() || line.number == header_line) continue;
    // Source code has "table = {" above the rows, and "};" below them.
    if (table.IsCommentHere(line) ||
        (line.number == header_line + 1 && Matches(text, kRuling)) ||
        (text.size() <= 3 && !above.empty() && Matches(text, "[]})]+;?") &&
         Matches(above.back().text, ".*[[{(] *"))) {
      reading.notes.PassOver(line.number);
      continue;
    }
    const bool is_one_line = table.Split(line.text);
    if (!is_one_line &&
        !SplitLongRow(std::string(line.text), table, reading.source)) {
      return BadLine(line.number, "a quote opens and never closes");
    }
    if (UsedWidth(table.cells()) == 0) continue;
    absl::Status made = table.Make(line.number, reading.notes, &reading.claim);
    if (made.ok()) {
      PRIMEAP_RETURN_IF_ERROR(reading.Give(line.number));
      continue;
    }
    // Files that were joined repeat their header.
    auto next = is_one_line ? UnderSoundHeader(line, options) : std::nullopt;
    if (!next) return made;
    table = *std::move(next);
    header_line = line.number;
  } while (reading.source.NextLine(&line));
  return absl::OkStatus();
}

absl::Status PassOverTitles(std::span<const KeptLine> titles,
                            Reading& reading) {
  for (const auto& [number, text] : titles) {
    PRIMEAP_RETURN_IF_ERROR(PassOver({number, text}, nullptr, reading));
    reading.notes.PassOver(number);
  }
  return absl::OkStatus();
}

absl::Status SplitTuple(const Line& tuple, size_t* width, Reading& reading) {
  const ReadOptions& options = reading.options;
  std::string flat(tuple.text);
  std::ranges::replace_if(flat, absl::ascii_isspace, ' ');
  // NumPy prints no commas.
  Table table(flat, options, flat.find(',') == flat.npos ? ' ' : ',');
  const size_t used = UsedWidth(table.cells());
  const size_t before = std::exchange(*width, used);
  if (options.columns.empty() && (used > 4 || (before != 0 && before != used &&
                                               std::min(before, used) < 3))) {
    return BadLine(tuple.number,
                   "a tuple must be p, q and omega, with nothing else but an "
                   "index before them, unless --columns names its parts");
  }
  table.Explain(reading.notes);
  // With one column, a flat list has a row in each of its cells.
  const Cells rows = options.columns.size() == 1 ? table.cells() : Cells();
  for (size_t i = 0; i == 0 || i < UsedWidth(rows); ++i) {
    if (!rows.empty()) table.Split(rows[i]);
    PRIMEAP_RETURN_IF_ERROR(
        table.Make(tuple.number, reading.notes, &reading.claim));
    PRIMEAP_RETURN_IF_ERROR(reading.Give(tuple.number));
  }
  return absl::OkStatus();
}

}  // namespace primeap::input
