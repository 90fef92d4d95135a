#include "postproc/formats/stock/stock.hpp"

#include <re2/re2.h>

#include <algorithm>
#include <set>

#include "drivers/units.hpp"
#include "postproc/formats/decimal.hpp"
#include "postproc/formats/formats.hpp"
#include "postproc/formats/stock/columns.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::postproc {
namespace stock {
namespace {

using drivers::sentence;
using kernel::Length;

constexpr std::size_t kMostRows = 100'000;
constexpr std::size_t kMostTitleRows = 30;
constexpr std::size_t kMostFaults = 100;
constexpr std::size_t kLongestCell = 200;

struct Range {
  double least = 0;
  double most = 0;
};

// So narrow that of "12,000" or "1.500" only one reading lies within.
constexpr Range kLengthsMm{101, 100'000};
constexpr Range kWidthsMm{10, 9999};
constexpr Range kThicknessesMm{0.5, 499};
constexpr Range kCounts{0, kMostPieces};

bool is_among(const std::string& word, std::string_view words) {
  return !word.empty() && words.find(" " + word + " ") != std::string_view::npos;
}

std::string joined(const std::string& first, const std::string& second) {
  return first.empty() || second.empty() ? first + second : first + " " + second;
}

class RowReader {
 public:
  RowReader(const Columns& columns, const csv::Record& record) : columns_(columns), record_(record) {}

  // It is sound unless there is then a `fault`.
  drivers::StockRow read() {
    drivers::StockRow row{.id = cell(kId), .length = {size_mm(kLength, kLengthsMm)}, .heat = cell(kHeat)};
    if (!is_blank(kWidth)) row.width = {size_mm(kWidth, kWidthsMm)};
    row.material = material(row.width);
    row.count = count();
    row.is_remnant = is_remnant();
    return row;
  }

  [[nodiscard]] const std::string& fault() const { return fault_; }

 private:
  [[nodiscard]] std::string cell(Field field) const {
    const std::optional<Column>& column = columns_.by_field[field];
    return column && column->place < record_.cells.size() ? record_.cells[column->place] : "";
  }

  // A size that a row does not have is also written as a dash or a zero.
  [[nodiscard]] bool is_blank(Field field) const {
    const std::string word = plain_word(cell(field));
    return word.find_first_not_of('0') == std::string::npos || word == "na" || word == "null";
  }

  void fail(Words words) {
    if (fault_.empty()) fault_ = sentence(words);
  }

  double one_of(std::vector<double> readings, Field field, Range range, const char* unit) {
    const std::string has =
        "has " + postproc::quoted(cell(field)) + " under " + postproc::quoted(columns_.by_field[field]->heading);
    if (readings.empty()) fail({has, ", which is no number"});
    std::erase_if(readings, [&](double value) { return value < range.least || value > range.most; });
    if (readings.empty()) {
      fail({has, ", which is not between ", range.least, " and ", range.most, unit,
            *unit == 0 ? "" : "; another unit must stand in the heading, as in \"length (m)\""});
    } else if (readings.size() > 1) {
      fail({has, ", which may be ", readings[0], " or ", readings[1], "; write it without a separator"});
    }
    return readings.empty() ? 0 : readings.front();
  }

  double size_mm(Field field, Range range) {
    static const RE2 kWithUnit(R"((.*\d) ?([A-Za-z]+)\.?)");
    std::string text = cell(field);
    double unit = columns_.by_field[field]->unit_mm;
    std::string number;
    if (std::string word; RE2::FullMatch(text, kWithUnit, &number, &word) && unit_mm(plain_word(word))) {
      unit = *unit_mm(plain_word(word));
      text = number;
    }
    std::vector<double> readings = csv::readings_of(text);
    if (readings.empty() && (unit == drivers::kMmPerInch || text.find_first_of("'\"") != std::string::npos)) {
      unit = drivers::kMmPerInch;
      if (const std::optional<double> inches = drivers::parse_inches(text)) readings = {*inches};
    }
    for (double& value : readings) value = std::round(value * unit * 1e4) / 1e4;
    return one_of(std::move(readings), field, range, " mm");
  }

  std::uint64_t count() {
    if (cell(kCount).empty()) return 1;
    std::vector<double> readings = csv::readings_of(cell(kCount));
    const auto is_fraction = [](double value) { return value != std::floor(value); };
    if (!readings.empty() && std::ranges::all_of(readings, is_fraction))
      fail({"has a count of ", postproc::quoted(cell(kCount)), ", which is no whole number"});
    std::erase_if(readings, is_fraction);
    return static_cast<std::uint64_t>(one_of(std::move(readings), kCount, kCounts, ""));
  }

  bool is_remnant() {
    constexpr std::string_view kRemnants = " remnant remnants offcut offcuts drop rest reststueck restblech ";
    const std::string flag = plain_word(cell(kRemnant));
    if (is_among(flag, " 1 x y yes true t j ja wahr ") || is_among(flag, kRemnants)) return true;
    if (!flag.empty() && !is_among(flag, " 0 n no false f nein falsch "))
      fail({"says ", postproc::quoted(cell(kRemnant)), " of whether it is a remnant; write yes or no"});
    return is_among(plain_word(cell(kKind)), kRemnants) || cell(kRemnant) == "✓";
  }

  // A plate's name may give its width too, as a flat bar's does.
  std::string material(Length& width) {
    static const RE2 kPlate(
        R"((?i)(?:PL|PLT|PLATE|BL|BLECH|FL|FLT|FLAT|BFL|BRFL)[ .-]*(\d[\d.,]*)(?: ?[x*×] ?(\d[\d.,]*))?(?: ?[x*×] ?\d[\d.,]*)?(?: ?mm)?(?: +(.*))?)");
    const bool has_section = !cell(kSection).empty() && cell(kSection) != "-";
    const bool is_plate = !is_blank(kThickness) && (width.mm > 0 || !has_section);
    const bool is_sized = is_plate || (!is_blank(kDiameter) && !has_section);
    std::string grade = cell(kGrade);
    std::string name = cell(kSection);
    if (!has_section && (!is_sized || RE2::FullMatch(cell(kMaterial), kPlate))) {
      name = cell(kMaterial);
    } else if (grade.empty()) {
      grade = cell(kMaterial);
    }
    std::array<std::string, 3> parts;
    if (RE2::FullMatch(name, kPlate, &parts[0], &parts[1], &parts[2])) {
      const double first_mm = parse_number(parts[0]).value_or(0);
      const double second_mm = parse_number(parts[1]).value_or(first_mm);
      if (width.mm == 0 && !parts[1].empty()) width = {std::max(first_mm, second_mm)};
      if (grade.empty()) grade = parts[2];
      if (width.mm == 0) fail({"is a plate without a width"});
      name = "PL" + decimal(std::min(first_mm, second_mm), 3);
    }
    if (is_plate) {
      if (width.mm == 0) fail({"is a plate without a width"});
      name = "PL" + decimal(size_mm(kThickness, kThicknessesMm), 3);
    } else if (is_sized) {
      name = decimal(size_mm(kDiameter, kThicknessesMm), 3) + " mm";
    }
    if (name.empty()) fail({"names no section, diameter or thickness"});
    return joined(name, grade);
  }

  const Columns& columns_;
  const csv::Record& record_;
  std::string fault_;
};

struct Table {
  csv::Reader reader;  // behind its headings
  csv::Record headings;
  Columns columns;
};

// The separator is the one with which some early line has the headings that a stock file needs.
std::optional<Table> find_table(std::string_view text) {
  for (const char separator : {',', ';', '\t', '|'}) {
    csv::Reader reader(text, separator);
    for (std::size_t tried = 0; tried < kMostTitleRows; ++tried) {
      std::optional<csv::Record> record = reader.next();
      if (!record) break;
      if (Columns columns(*record); columns.name_stock()) return Table{reader, std::move(*record), std::move(columns)};
    }
  }
  return std::nullopt;
}

// A comment, a sum or the headings again.
bool is_no_row(const csv::Record& record, const Table& table) {
  const std::string& first = *std::ranges::find_if(record.cells, [](const auto& cell) { return !cell.empty(); });
  return first.starts_with("# ") || record.cells == table.headings.cells ||
         is_among(plain_word(first), " total totals grandtotal subtotal sum summe gesamt gesamtergebnis ");
}

// A line of units may stand under the headings.
bool take_units(const csv::Record& record, Columns& columns) {
  const auto unit_under = [&](const std::optional<Column>& column) {
    return column && column->place < record.cells.size() ? unit_mm(plain_word(record.cells[column->place]))
                                                         : std::nullopt;
  };
  if (!unit_under(columns.by_field[kLength])) return false;
  for (std::optional<Column>& column : columns.by_field) {
    if (column) column->unit_mm = unit_under(column).value_or(column->unit_mm);
  }
  return true;
}

std::string fault_of_form(const csv::Record& record, const Table& table) {
  if (record.is_cut_off) return "opens a quotation mark that is never closed, and so takes in the rest of the file";
  for (const std::optional<Column>& column : table.columns.by_field) {
    if (column && column->place < record.cells.size() && record.cells[column->place].size() > kLongestCell)
      return sentence({"has more than ", kLongestCell, " characters under ", postproc::quoted(column->heading)});
  }
  if (record.cells.size() <= table.headings.cells.size()) return "";
  return sentence({"has ", record.cells.size(), " cells under ", table.headings.cells.size(),
                   " headings; a cell with a separator in it needs quotation marks"});
}

void read_rows(Table& table, StockFile& file, Order& order) {
  std::set<std::string> ids;
  std::size_t faults = 0;
  while (const std::optional<csv::Record> record = table.reader.next()) {
    if (is_no_row(*record, table) || (file.rows.empty() && take_units(*record, table.columns))) continue;
    if (file.rows.size() == kMostRows || faults == kMostFaults) {
      return order.refuse("BadStock", file.name, record->line,
                          {"A stock file has at most ", kMostRows, " rows, and ", kMostFaults,
                           " that cannot be read. From here on it is left out."});
    }
    RowReader reader(table.columns, *record);
    std::string fault = fault_of_form(*record, table);
    drivers::StockRow row = fault.empty() ? reader.read() : drivers::StockRow{};
    if (fault.empty()) fault = reader.fault();
    if (!fault.empty()) {
      ++faults;
      order.refuse("BadStock", file.name, record->line, {"This row of the stock ", fault, ". It is left out."});
      continue;
    }
    const std::string place = "line " + std::to_string(record->line);
    if (row.id.empty()) row.id = place;
    if (ids.contains(row.id)) {
      order.note(
          Severity::warning, "Repeated", file.name, record->line,
          {"The stock has ", postproc::quoted(row.id), " twice, and both count. Remove one if that is not meant."});
    }
    while (!ids.insert(row.id).second) row.id += " (" + place + ")";
    file.rows.push_back(std::move(row));
    file.lines.push_back(record->line);
  }
}

}  // namespace
}  // namespace stock

StockFile read_stock(const std::string& name, std::string bytes, Order& order, const std::string& code_page) {
  StockFile file{name};
  if (bytes.starts_with("PK\3\4") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    order.refuse("BadStock", name, 0, {"The stock file is a workbook. Save it as CSV."});
    return file;
  }
  const DecodedText decoded = decode(std::move(bytes), code_page);
  if (!decoded.failure.empty()) {
    order.refuse("BadEncoding", name, 1, {"The stock file cannot be read: ", decoded.failure, ". Save it as UTF-8."});
    return file;
  }
  note_code_page(decoded.guessed_code_page, name, order);
  std::optional<stock::Table> table = stock::find_table(decoded.text);
  if (!table) {
    order.refuse("BadStock", name, 1,
                 {"The stock file has no line of headings with a length and a section, diameter or thickness. Start it "
                  "with such a line as \"section,grade,length_mm,count,heat,remnant\"."});
    return file;
  }
  if (!table->columns.doubled.empty()) {
    order.refuse("BadStock", name, table->headings.line,
                 {"The stock file's heading ", postproc::quoted(table->columns.doubled),
                  " means the same as an earlier one, so no row is read. Rename one of them."});
    return file;
  }
  if (const std::vector<std::string>& unknown = table->columns.unknown; !unknown.empty()) {
    constexpr std::size_t kMostNamed = 12;
    std::string names;
    for (std::size_t index = 0; index < std::min(unknown.size(), kMostNamed); ++index)
      names += (index == 0 ? "" : ", ") + postproc::quoted(unknown[index]);
    const bool counts = table->columns.has(stock::kCount);
    order.note(counts ? Severity::info : Severity::warning, "PassedOver", name, table->headings.line,
               {"These columns of the stock are not read: ", names, unknown.size() > kMostNamed ? " and more." : ".",
                counts ? "" : " None is headed \"count\", so each row is one piece."});
  }
  stock::read_rows(*table, file, order);
  return file;
}

}  // namespace steelpost::postproc
