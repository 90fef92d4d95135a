#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// The exchange syntax of ISO 10303-21. It knows no schema.
namespace steelpost::postproc::step {

inline constexpr std::size_t kDeepestNesting = 32;

enum class Kind : std::uint8_t { unset, derived, number, text, binary, enumeration, reference, list, typed };

// A list has its entries as children, and a typed value has the one that it wraps.
struct Value {
  Kind kind = Kind::unset;
  std::uint32_t size = 0;  // of its children, or of its letters in the file
  union {
    double number = 0;
    std::uint64_t target;  // the entity number that a reference names
    std::uint64_t first;   // where its children or its letters start
  };
};

struct Entity {
  std::uint64_t number = 0;  // 0 in the header
  std::string_view type;     // in capitals; empty for an instance of several types at once
  std::uint32_t line = 0;
  Value attributes;
};

struct SyntaxError {
  const char* code = "";
  std::uint32_t line = 0;
  std::string cause;
};

class Parser;

// It points into its text, whose keywords it turns into capitals.
class Exchange {
 public:
  // The header is read apart, so that a file of another schema costs no time.
  explicit Exchange(std::string& text) : text_(text) {}
  std::optional<SyntaxError> read_header();
  std::optional<SyntaxError> read_data();

  [[nodiscard]] const Entity* header(std::string_view type) const;
  // In the file's order.
  [[nodiscard]] std::span<const Entity> entities() const { return entities_; }
  [[nodiscard]] const Entity* find(std::uint64_t number) const;
  [[nodiscard]] std::span<const Value> children(const Value& value) const;
  // An enumeration without its points, or a string as the file has it.
  [[nodiscard]] std::string_view letters(const Value& value) const { return {&text_[value.first], value.size}; }

 private:
  friend class Parser;

  std::string& text_;
  std::size_t at_ = 0;
  std::uint32_t line_ = 1;
  std::vector<Value> values_;
  std::vector<Entity> header_;
  std::vector<Entity> entities_;
  std::vector<std::uint32_t> by_number_;
};

// The letters of a string as UTF-8, with its escapes resolved. A backslash that starts none stands for itself.
std::string unescaped(std::string_view letters);

// `head` is the start of a text, in capitals.
bool recognises(std::string_view head);

}  // namespace steelpost::postproc::step
