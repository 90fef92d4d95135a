#include "postproc/formats/bvbs/record.hpp"

#include <absl/strings/ascii.h>
#include <absl/strings/str_split.h>

namespace steelpost::postproc::bvbs {
namespace {

constexpr std::array<std::string_view, 6> kCodes{"BF2D", "BF3D", "BFWE", "BFMA", "BFGT", "BFAU"};
constexpr std::size_t kCodeBytes = 4;
constexpr std::size_t kMostRecordBytes = 1 << 20;

bool is_capital(char letter) { return letter >= 'A' && letter <= 'Z'; }

// Files that are joined leave their marks of start and end between records.
std::string_view without_marks(std::string_view text) {
  constexpr std::string_view kByteOrderMark = "\uFEFF";
  for (text = trimmed(text);; text = trimmed(text)) {
    if (text.starts_with(kByteOrderMark)) {
      text.remove_prefix(kByteOrderMark.size());
    } else if (text.ends_with(kByteOrderMark)) {
      text.remove_suffix(kByteOrderMark.size());
    } else if (text.starts_with('\x1A')) {
      text.remove_prefix(1);
    } else {
      return text;
    }
  }
}

// Where a second record starts on a line, or else its end.
std::size_t next_record_in(std::string_view line) {
  for (std::size_t at = line.find("@H", kCodeBytes + 1); at != std::string_view::npos; at = line.find("@H", at + 1)) {
    if (type_at(line.substr(at - kCodeBytes))) return at - kCodeBytes;
  }
  return line.size();
}

void report_stray(std::string_view text, std::uint32_t line, const SourceText& source, Order& order) {
  if (text.find('@') == std::string_view::npos && !text.starts_with("BF")) {
    order.note(Severity::warning, "PassedOver", source.name, line,
               {"The line ", quoted(text), " is no BVBS record, and was passed over. Check that no record is lost."});
  } else {
    order.refuse("BadRecord", source.name, line,
                 {"The line ", quoted(text),
                  " starts with none of BF2D@, BF3D@, BFWE@, BFMA@, BFGT@ and BFAU@, so nothing is made of it. Export "
                  "it again."});
  }
}

void read_checksum(std::string_view rest, Record& record, Remarks& remarks) {
  const std::size_t close = std::min(rest.find('@'), rest.size());
  const std::string_view digits = trimmed(rest.substr(0, close));
  if (!digits.empty() && digits.size() <= 3 && std::ranges::all_of(digits, absl::ascii_isdigit))
    record.checksum = std::stoi(std::string(digits));
  if (close + 1 < rest.size()) {
    remarks.error("BadRecord", 0, {"has ", quoted(rest.substr(close + 1)), " after its checksum. Export it again."});
  }
}

void add_field(std::string_view piece, Block* block, Record& record, Remarks& remarks) {
  if (block == nullptr || !absl::ascii_islower(static_cast<unsigned char>(piece[0]))) {
    if (remarks.failed()) return;
    remarks.error("BadRecord", 0,
                  {"has ", quoted(piece), block == nullptr ? " before its header H" : " where a field belongs",
                   "; a field starts with a small letter, and a block with a capital. Export it again."});
    return;
  }
  const Field field{piece[0], trimmed(piece.substr(1))};
  if (block == &record.header) {
    const Field earlier = record.header[field.letter];
    if (field.value.empty() || earlier.value == field.value) return;
    if (!earlier.value.empty()) {
      if (!remarks.failed())
        remarks.error("BadValue", 0, {"has both ", earlier.text(), " and ", field.text(), ". Remove one."});
      return;
    }
  }
  block->fields.push_back(field);
}

// "1,200" is 1.2 to a German and 1200 to an Englishman.
bool may_group_thousands(Field field, std::string_view mark, double as_decimal, double most) {
  const std::size_t at = field.value.find(mark);
  const double size = std::abs(as_decimal);
  return at != std::string_view::npos && field.value.size() == at + 4 && size >= 1 && size < 1000 &&
         size * 1000 <= most;
}

}  // namespace

std::optional<RecordType> type_at(std::string_view text) {
  if (text.size() <= kCodeBytes || text[kCodeBytes] != '@') return std::nullopt;
  const auto* code = std::ranges::find_if(
      kCodes, [&](std::string_view each) { return same_ignoring_case(each, text.substr(0, kCodeBytes)); });
  return code == kCodes.end() ? std::nullopt : std::optional(static_cast<RecordType>(code - kCodes.begin()));
}

std::string_view code_of(RecordType type) { return kCodes[static_cast<std::size_t>(type)]; }

std::vector<RecordText> split_records(const SourceText& source, Order& order) {
  std::vector<RecordText> records;
  bool open = false;  // the last record has not come to its checksum
  std::uint32_t number = 0;
  for (const absl::string_view whole : absl::StrSplit(source.text, '\n')) {
    ++number;
    for (std::string_view line = without_marks({whole.data(), whole.size()}); !line.empty();) {
      const std::size_t end = next_record_in(line);
      const std::string_view text = without_marks(line.substr(0, end));
      line.remove_prefix(end);
      if (type_at(text)) {
        records.push_back({std::string(text), number});
        open = text.find("@C") == std::string_view::npos;
      } else if (open && text.find('@') != std::string_view::npos && !text.starts_with("BF")) {
        std::string& joined = records.back().text.append(text);
        ++records.back().line_breaks;
        open = joined.find("@C", joined.size() - text.size() - 1) == std::string::npos;
      } else {
        report_stray(text, number, source, order);
        open = false;
      }
    }
  }
  return records;
}

Field Block::operator[](char field_letter) const {
  const auto field = std::ranges::find(fields, field_letter, &Field::letter);
  return field == fields.end() ? Field{field_letter} : *field;
}

const Block* Record::find(char letter) const {
  const auto block = std::ranges::find(blocks, letter, &Block::letter);
  return block == blocks.end() ? nullptr : &*block;
}

Record parse_record(std::string_view text, Remarks& remarks) {
  Record record{.type = *type_at(text), .body = text};
  if (text.size() > kMostRecordBytes) {
    remarks.error("TooLarge", 0, {"has ", text.size(), " bytes; the limit is ", kMostRecordBytes, ". Split it."});
    return record;
  }
  record.header.fields.reserve(12);
  Block* block = nullptr;
  for (std::size_t at = kCodeBytes + 1; at < text.size();) {
    if (text[at] == 'C') {
      record.body = text.substr(0, at);
      read_checksum(text.substr(at + 1), record, remarks);
      break;
    }
    const std::size_t close = text.find('@', at);
    if (close == std::string_view::npos) {
      remarks.error("CutOff", 0, {"ends in ", quoted(text.substr(at)), ", so it is cut off. Export it again."});
      break;
    }
    std::string_view piece = trimmed(text.substr(at, close - at));
    at = close + 1;
    if (!piece.empty() && is_capital(piece[0])) {
      block = piece[0] == 'H' ? &record.header : &record.blocks.emplace_back(Block{piece[0]});
      piece.remove_prefix(1);
    }
    if (piece.empty()) continue;
    if (block != nullptr && block->letter == 'P') {
      block->fields.push_back({piece[0], piece.substr(1)});
    } else {
      add_field(piece, block, record, remarks);
    }
  }
  return record;
}

double number_in(Field field, double least, double most, Remarks& remarks) {
  if (field.value.empty()) return 0;
  // Without its "@", a field e would pass for the exponent of the field before it.
  const bool has_exponent = field.value.find_first_of("eE") != std::string_view::npos;
  const std::optional<double> value = has_exponent ? std::nullopt : parse_number(field.value);
  if (!value) {
    remarks.error("BadNumber", 0, {"has ", field.text(), ", which is no number. Correct it."});
  } else if (may_group_thousands(field, ",", *value, most)) {
    remarks.error("AmbiguousNumber", 0,
                  {"has ", field.text(),
                   ", whose comma may mark decimals or thousands. Write a decimal point, and no "
                   "thousands separator."});
  } else if (*value < least || *value > most) {
    remarks.error("BadValue", 0, {"has ", field.text(), "; it must be from ", least, " to ", most, "."});
  } else {
    return *value;
  }
  return 0;
}

std::uint64_t count_in(Field field, std::uint64_t most, Remarks& remarks) {
  const double value = number_in(field, 0, static_cast<double>(most), remarks);
  const bool is_ambiguous = may_group_thousands(field, ".", value, static_cast<double>(most));
  if (value == std::floor(value) && !is_ambiguous) return static_cast<std::uint64_t>(value);
  remarks.error(is_ambiguous ? "AmbiguousNumber" : "BadNumber", 0,
                {"has the count ", field.text(), ". Write it as a whole number, in digits alone."});
  return 0;
}

void refuse_field(Field field, const Block& block, Remarks& remarks) {
  if (remarks.failed()) return;
  remarks.error("BadRecord", 0,
                {"has ", field.text(), " out of place in its block ", std::string(1, block.letter),
                 ", so its shape is not known. Export it again."});
}

}  // namespace steelpost::postproc::bvbs
