#pragma once

#include <pugixml.hpp>

#include "drivers/remarks.hpp"
#include "postproc/formats/dstv/document.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::postproc::xnc {

// What the elements of one part share while it is read.
struct Scope {
  const LineIndex& lines;
  dstv::Reading& reading;
  dstv::Comments comments;  // that wait for the next thing with an origin
  std::size_t elements = 0;
  std::string prefix;  // that stands for the namespace of DSTV, with its colon
};

// An element that is being read. Only the first error of a part is kept, so a reader need not stop at one. Whatever
// attribute or child nobody has asked for by the end is an unknown block: nothing is passed over unseen.
class Element {
 public:
  Element(pugi::xml_node node, Scope& scope);
  Element(const Element&) = delete;
  Element& operator=(const Element&) = delete;
  ~Element();

  [[nodiscard]] bool is(std::string_view name) const;
  [[nodiscard]] std::uint32_t line() const;
  dstv::Origin origin() { return {line(), std::exchange(scope_.comments, {})}; }
  void fail(const char* code, drivers::Words cause);

  // Each gives an attribute once. Text is trimmed.
  std::optional<std::string> take(std::string_view name);
  std::string text(std::string_view name) { return take(name).value_or(""); }
  // The next that is left of these two, with its place among them.
  std::optional<std::pair<std::size_t, std::string>> take_either(std::string_view first, std::string_view second);
  std::optional<double> number(std::string_view name, bool may_be_far = false);
  double required(std::string_view name, bool may_be_far = false);
  // The value's place among `words`, of which "" stands for a missing attribute.
  std::size_t choice(std::string_view name, std::span<const std::string_view> words);
  kernel::Point point(bool may_be_far = false) { return {required("x", may_be_far), required("y", may_be_far)}; }
  kernel::Vector vector() { return {required("x"), required("y"), required("z")}; }

  // Gives the children of these names to `read`, in their order.
  template <typename Read>
  void each(std::initializer_list<std::string_view> names, Read read) {
    for (pugi::xml_node& node : children_) {
      if (scope_.reading.error || !has_name(node, names)) continue;
      Element child(std::exchange(node, {}), scope_);
      read(child);
    }
  }
  // The same for a name that must be there just `count` times; `read` also gets the child's number.
  template <typename Read>
  void exactly(std::size_t count, std::string_view name, Read read) {
    std::size_t found = 0;
    each({name}, [&](Element& child) {
      if (found++ < count) read(child, found - 1);
    });
    if (found != count) fail("BadXml", {"needs ", count, " of <", name, ">, and has ", found});
  }

 private:
  struct Attribute {
    std::string name;
    std::string value;
    bool is_taken = false;
  };

  static bool has_name(pugi::xml_node node, std::initializer_list<std::string_view> names);
  void add_comment(std::string_view text);
  void add_extension(pugi::xml_node extension);
  void add_unknown(std::string name, std::string text, std::uint32_t line);

  pugi::xml_node node_;
  Scope& scope_;
  std::vector<Attribute> attributes_;
  std::vector<pugi::xml_node> children_;  // null once read
};

}  // namespace steelpost::postproc::xnc
