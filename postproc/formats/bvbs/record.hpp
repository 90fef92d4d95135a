#pragma once

#include "postproc/formats/formats.hpp"
#include "postproc/formats/text.hpp"

// BVBS's syntax: a record is a type and blocks, and a block is a list of fields.
namespace steelpost::postproc::bvbs {

enum class RecordType : std::uint8_t { plane_bar, bar_in_space, spiral, mesh, girder, support };

// The type that `text` starts with, where "@" follows it.
std::optional<RecordType> type_at(std::string_view text);
// "BF2D"
std::string_view code_of(RecordType type);

struct RecordText {
  std::string text;
  std::uint32_t line = 0;
  std::uint32_t line_breaks = 0;  // that stood inside it, as in a barcode
};

// Joins a record that runs over several lines, and parts those that share one. Any other line is a finding.
std::vector<RecordText> split_records(const SourceText& source, Order& order);

struct Field {
  char letter = 0;
  std::string_view value;

  [[nodiscard]] std::string text() const { return postproc::quoted(letter + std::string(value)); }
};

struct Block {
  char letter = 0;
  std::vector<Field> fields;

  // The first field of that letter, or one with an empty value.
  [[nodiscard]] Field operator[](char field_letter) const;
};

// It points into the text that it was parsed from.
struct Record {
  RecordType type = RecordType::plane_bar;
  Block header{'H'};
  std::vector<Block> blocks;  // those between the header and the checksum
  std::string_view body;      // all before the checksum
  std::optional<int> checksum;

  // Null where there is none.
  [[nodiscard]] const Block* find(char letter) const;
};

// `text` starts with a type.
Record parse_record(std::string_view text, Remarks& remarks);

// 0 where it is empty. A wrong value gives an error, and counts as empty.
double number_in(Field field, double least, double most, Remarks& remarks);
std::uint64_t count_in(Field field, std::uint64_t most, Remarks& remarks);
// An error for a field that its block cannot have.
void refuse_field(Field field, const Block& block, Remarks& remarks);

}  // namespace steelpost::postproc::bvbs
