#include "postproc/formats/step/exchange.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>

#include "drivers/remarks.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::postproc::step {
namespace {

constexpr std::string_view kStart = "ISO-10303-21";
constexpr std::size_t kMostTextBytes = 1 << 20;
constexpr std::size_t kMostEntries = 1'000'000;

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
bool starts_word(char letter) { return ((letter | 0x20) >= 'a' && (letter | 0x20) <= 'z') || letter == '_'; }

bool is_in_token(char letter) {
  return starts_word(letter) || is_digit(letter) || letter == '.' || letter == '-' || letter == '+';
}

bool belong_together(char first, char second) {
  if (is_in_token(second)) return is_in_token(first) || first == '#';
  return (first == '/' && second == '*') || (first == '*' && second == '/') || (first == '\'' && second == '\'');
}

// A line may break anywhere, and some writers break each at a fixed column. A break inside a token moves to its end.
void join_broken_tokens(std::string& text) {
  for (std::size_t at = text.find('\n'); at != std::string::npos; at = text.find('\n', at)) {
    const std::size_t start = at > 0 && text[at - 1] == '\r' ? at - 1 : at;
    std::size_t joined = start;
    for (at = start; at < text.size(); ++at) {
      if (text[at] == '\n' || text[at] == '\r') continue;
      if (joined == 0 || !belong_together(text[joined - 1], text[at])) break;
      std::swap(text[joined++], text[at]);
    }
  }
}

}  // namespace

// Once it has failed it sees the end of the text, so that every loop stops.
class Parser {
 public:
  explicit Parser(Exchange& file) : file_(file), text_(file.text_), at_(file.at_), line_(file.line_) {}

  std::optional<SyntaxError> header() {
    join_broken_tokens(text_);
    statement(kStart);
    statement("HEADER");
    while (!error_) {
      Entity entity{.type = word("a header entity or ENDSEC"), .line = line_};
      if (entity.type == "ENDSEC") break;
      entity.attributes = list();
      expect(';');
      file_.header_.push_back(entity);
    }
    expect(';');
    return error_;
  }

  std::optional<SyntaxError> data() {
    statement("DATA");
    while (peek() == '#') instance();
    if (word("an entity such as #1=, or ENDSEC") != "ENDSEC") fail_at_word("an entity such as #1=, or ENDSEC");
    expect(';');
    statement("END-ISO-10303-21");
    // DOS ended its files with this character.
    if (peek() == '\x1a') ++at_;
    if (peek(); !error_ && at_ < text_.size()) fail("BadStep", {"it goes on after its end with ", found()});
    if (!error_) index();
    return error_;
  }

 private:
  struct Open {
    std::size_t start;
    Kind kind;
  };

  void fail(const char* code, drivers::Words words) {
    if (!error_) {
      error_ = {code, line_, (entity_ != 0 ? "in #" + std::to_string(entity_) + ", " : "") + drivers::sentence(words)};
    }
    at_ = text_.size();
  }

  [[nodiscard]] std::string found() const {
    const std::string_view rest = std::string_view(text_).substr(at_, 24);
    return postproc::quoted(as_valid_utf8(rest.substr(0, rest.find_first_of("\r\n"))));
  }

  void fail_expecting(std::string_view wanted) {
    if (at_ >= text_.size()) return fail("CutOff", {"it ends where ", wanted, " should follow, so it may be cut off"});
    fail("BadStep", {found(), " stands where ", wanted, " should"});
  }

  void fail_at_word(std::string_view wanted) {
    if (!error_) at_ = word_at_;
    fail_expecting(wanted);
  }

  void pass(std::size_t end) {
    line_ += static_cast<std::uint32_t>(std::count(&text_[at_], &text_[end], '\n'));
    at_ = end;
  }

  // The next character that is no blank and in no comment; 0 at the end.
  char peek() {
    while (at_ < text_.size()) {
      const char letter = text_[at_];
      if (letter == ' ' || (letter >= '\t' && letter <= '\r')) {
        line_ += letter == '\n' ? 1 : 0;
        ++at_;
      } else if (letter == '\xc2' && text_[at_ + 1] == '\xa0') {
        at_ += 2;
      } else if (letter == '/' && text_[at_ + 1] == '*') {
        const std::size_t end = text_.find("*/", at_ + 2);
        if (end == std::string::npos) fail("CutOff", {"a comment starts here and never ends"});
        pass(std::min(text_.size(), std::max(end, end + 2)));
      } else {
        return letter;
      }
    }
    return 0;
  }

  void expect(char letter) {
    if (peek() != letter) return fail_expecting(std::string{'"', letter, '"'});
    ++at_;
  }

  std::string_view word(std::string_view wanted) {
    if (!starts_word(peek()) && peek() != '!') {
      fail_expecting(wanted);
      return {};
    }
    word_at_ = at_;
    do {
      if (text_[at_] >= 'a' && text_[at_] <= 'z') text_[at_] = static_cast<char>(text_[at_] - 'a' + 'A');
      ++at_;
    } while (starts_word(text_[at_]) || is_digit(text_[at_]) || text_[at_] == '-');
    return std::string_view(text_).substr(word_at_, at_ - word_at_);
  }

  void statement(std::string_view keyword) {
    if (word(keyword) != keyword) fail_at_word(keyword);
    expect(';');
  }

  std::uint64_t entity_number() {
    std::uint64_t number = 0;
    const auto [end, error] = std::from_chars(&text_[at_ + 1], text_.data() + text_.size(), number);
    if (error != std::errc()) {
      fail_expecting("an entity number of at most 19 digits");
    } else {
      at_ = static_cast<std::size_t>(end - text_.data());
    }
    return number;
  }

  void instance() {
    Entity entity{.number = entity_number(), .line = line_};
    entity_ = entity.number;
    expect('=');
    if (peek() == '(') {
      for (++at_; !error_ && peek() != ')'; list()) word("the name of a type");
      expect(')');
    } else {
      entity.type = word("the name of a type");
      entity.attributes = list();
    }
    expect(';');
    entity_ = 0;
    file_.entities_.push_back(entity);
  }

  Value list() {
    pending_.clear();
    open_.clear();
    open(Kind::list);
    while (!error_) {
      const bool is_empty = pending_.size() == open_.back().start && open_.back().kind == Kind::list && peek() == ')';
      if (!is_empty && !entry()) continue;
      while (peek() == ')') {
        close();
        if (open_.empty()) return pending_.back();
      }
      if (peek() != ',' || open_.back().kind == Kind::typed) fail_expecting("\",\" or \")\"");
      if (!error_) ++at_;
    }
    return {};
  }

  void open(Kind kind) {
    if (open_.size() == kDeepestNesting) fail("TooLarge", {"lists are nested more than ", kDeepestNesting, " deep"});
    expect('(');
    open_.push_back({pending_.size(), kind});
  }

  void close() {
    const auto [start, kind] = open_.back();
    Value value{.kind = kind, .size = static_cast<std::uint32_t>(pending_.size() - start)};
    value.first = file_.values_.size();
    file_.values_.insert(file_.values_.end(), pending_.begin() + static_cast<std::ptrdiff_t>(start), pending_.end());
    pending_.resize(start);
    pending_.push_back(value);
    open_.pop_back();
    ++at_;
  }

  // False where it opens a list, whose first entry follows.
  bool entry() {
    if (pending_.size() > kMostEntries) fail("TooLarge", {"a list has more than ", kMostEntries, " entries"});
    const char letter = peek();
    if (letter == '(' || letter == '!' || starts_word(letter)) {
      if (letter != '(' && !word("").empty() && peek() != '(') fail_at_word("a value");
      open(letter == '(' ? Kind::list : Kind::typed);
      return false;
    }
    Value& value = pending_.emplace_back();
    if (letter == '$' || letter == '*') {
      value.kind = letter == '$' ? Kind::unset : Kind::derived;
      ++at_;
    } else if (letter == '#') {
      value.kind = Kind::reference;
      value.target = entity_number();
    } else if (letter == '\'' || letter == '"') {
      string(letter, value);
    } else if (letter == '.' && starts_word(text_[at_ + 1])) {
      value.kind = Kind::enumeration;
      value.first = ++at_;
      value.size = static_cast<std::uint32_t>(word("").size());
      expect('.');
    } else {
      number(value);
    }
    return true;
  }

  void string(char quote, Value& value) {
    std::size_t end = at_ + 1;
    // A quote inside is doubled, or is the letter after \S\.
    for (; end < text_.size() && (text_[end] != quote || text_[end + 1] == quote); ++end) {
      const std::string_view rest = std::string_view(text_).substr(end);
      end += rest.starts_with("\\S\\'") && !rest.starts_with("\\S\\''") ? 3 : 0;
      end += rest[0] == quote || rest.starts_with("\\\\") ? 1 : 0;
    }
    if (end >= text_.size()) return fail("CutOff", {"a string starts here and never ends"});
    if (end - at_ > kMostTextBytes) return fail("TooLarge", {"a string has more than ", kMostTextBytes, " bytes"});
    value.kind = quote == '"' ? Kind::binary : Kind::text;
    value.first = at_ + 1;
    value.size = static_cast<std::uint32_t>(end - at_ - 1);
    pass(end + 1);
  }

  void number(Value& value) {
    value.kind = Kind::number;
    const char* start = &text_[at_] + (text_[at_] == '+' && text_[at_ + 1] != '-' ? 1 : 0);
    const auto [end, error] = std::from_chars(start, text_.data() + text_.size(), value.number);
    if (error == std::errc::invalid_argument) return fail_expecting("a value");
    if (error != std::errc() || !std::isfinite(value.number)) return fail_expecting("a finite number");
    at_ = static_cast<std::size_t>(end - text_.data());
  }

  void index() {
    const std::vector<Entity>& all = file_.entities_;
    std::vector<std::uint32_t>& sorted = file_.by_number_;
    const auto number_of = [&](std::uint32_t index) { return all[index].number; };
    sorted.resize(all.size());
    std::iota(sorted.begin(), sorted.end(), 0);
    if (!std::ranges::is_sorted(sorted, {}, number_of)) std::ranges::stable_sort(sorted, {}, number_of);
    const auto twin = std::ranges::adjacent_find(sorted, {}, number_of);
    if (twin == sorted.end()) return;
    line_ = all[twin[1]].line;
    fail("BadStep", {"#", std::to_string(number_of(*twin)), " is defined here and on line ",
                     std::to_string(all[*twin].line), ", so a reference to it is ambiguous"});
  }

  Exchange& file_;
  std::string& text_;
  std::size_t& at_;
  std::uint32_t& line_;
  std::size_t word_at_ = 0;
  std::uint64_t entity_ = 0;
  std::vector<Value> pending_;
  std::vector<Open> open_;
  std::optional<SyntaxError> error_;
};

std::optional<SyntaxError> Exchange::read_header() { return Parser(*this).header(); }
std::optional<SyntaxError> Exchange::read_data() { return Parser(*this).data(); }

const Entity* Exchange::header(std::string_view type) const {
  const auto found = std::ranges::find(header_, type, &Entity::type);
  return found == header_.end() ? nullptr : &*found;
}

const Entity* Exchange::find(std::uint64_t number) const {
  const auto number_of = [&](std::uint32_t index) { return entities_[index].number; };
  const auto found = std::ranges::lower_bound(by_number_, number, {}, number_of);
  return found == by_number_.end() || number_of(*found) != number ? nullptr : &entities_[*found];
}

std::span<const Value> Exchange::children(const Value& value) const {
  if (value.kind != Kind::list && value.kind != Kind::typed) return {};
  return std::span(values_).subspan(value.first, value.size);
}

bool recognises(std::string_view head) {
  while (head.starts_with("/*") && head.find("*/", 2) != std::string_view::npos) {
    head = trimmed(head.substr(head.find("*/", 2) + 2));
  }
  return head.starts_with(kStart);
}

}  // namespace steelpost::postproc::step
