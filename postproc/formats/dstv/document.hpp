#pragma once

#include <array>

#include "drivers/shapes/part.hpp"

// One part as its file says it, in either of the standard's forms. Nothing here is interpreted or left out, so it can
// be written again in the other form.
namespace steelpost::postproc::dstv {

using drivers::Face;
using drivers::Reference;
using kernel::Point;
using kernel::Vector;

inline constexpr std::size_t kMostLines = 20'000;
inline constexpr std::size_t kInfoLines = 4;

using Comments = std::vector<std::string>;

// Where something stands in its file, and the comments just before it.
struct Origin {
  std::uint32_t line = 0;
  Comments comments;
};

// One of the four faces, or a plane of the document's own.
struct Level {
  Face face = Face::v;
  std::optional<std::uint32_t> plane;

  friend bool operator==(const Level&, const Level&) = default;
};

// The header's lines, in their order.
enum class Text : std::uint8_t { order, drawing, part_number, position, grade, profile, code };
enum class Size : std::uint8_t {
  length,
  height,
  flange_width,
  flange_thickness,
  web_thickness,
  radius,
  weight,
  surface,
  web_start,
  web_end,
  flange_start,
  flange_end
};
// Edition 8's qualified comments.
enum class Qualified : std::uint8_t { system, release, company, user, mark_line, positioning };

template <typename Key, typename Value, std::size_t kCount>
struct Fields {
  std::array<Value, kCount> values{};

  Value& operator[](Key key) { return values[static_cast<std::size_t>(key)]; }
  const Value& operator[](Key key) const { return values[static_cast<std::size_t>(key)]; }
};

struct Header {
  Origin origin;
  std::uint32_t code_line = 0;
  Fields<Text, std::string, 7> text;  // the code is in capitals
  Fields<Size, double, 12> size;
  Fields<Qualified, std::string, 6> qualified;
  std::uint64_t count = 0;
  std::optional<double> saw_length_mm;
  std::optional<double> outer_radius_mm;
  std::vector<std::string> info;
};

struct HoleLine {
  Origin origin;
  Level level;
  Point at;
  Reference reference = Reference::none;
  char kind = 0;  // g, l, m or s
  double diameter_mm = 0;
  double depth_mm = 0;
  bool is_slot = false;
  Point stretch;
  double angle_deg = 0;  // of a slot, or else of a countersink's cone
  drivers::HoleProcess process = drivers::HoleProcess::any;
};

struct BevelPair {
  double angle_deg = 0;
  double height_mm = 0;
};

// Its radius and bevels belong to the edge that leaves it.
struct PathLine {
  Origin origin;
  Point at;
  double radius_mm = 0;
  Reference reference = Reference::none;
  char notch = 0;  // t or w: it describes a corner, and is no point of the path
  std::vector<BevelPair> bevels;
};

enum class PathKind : std::uint8_t { outer, inner, punched, powder, section_outer, section_inner };

struct Path {
  PathKind kind = PathKind::outer;
  Level level;
  std::vector<PathLine> lines;  // at least one

  [[nodiscard]] bool is_section() const { return kind >= PathKind::section_outer; }
  [[nodiscard]] bool is_scribe() const { return kind == PathKind::punched || kind == PathKind::powder; }
};

struct MarkLine {
  Origin origin;
  Level level;
  Point at;
  Reference reference = Reference::none;
  double angle_deg = 0;
  double height_mm = 0;
  char flag = 0;  // r or z
  std::string text;
};

struct CutLine {
  Origin origin;
  Vector at;
  Vector outward;
};

struct FoldLine {
  Origin origin;
  Point from;
  Point to;
  double angle_deg = 0;
  std::optional<double> radius_mm;
};

struct CamberLine {
  Origin origin;
  Face face = Face::v;
  Point at;
};

struct ToleranceLine {
  Origin origin;
  double least_mm = 0;
  double most_mm = 0;
};

struct PlaneDefinition {
  Origin origin;
  std::uint32_t name = 0;        // its last digit is the one in NC
  std::array<Vector, 3> points;  // the origin, and one on each axis
};

struct InfoLine {
  Origin origin;
  std::string name;  // empty for a line without a colon
  std::string text;
};

struct UnknownBlock {
  Origin origin;
  std::string code;
  std::vector<std::string> lines;
  std::string xml_name;  // where it is an element or an attribute of XNC
};

struct Document {
  Comments opening;  // before ST
  Header header;
  std::vector<HoleLine> holes;
  std::vector<Path> paths;
  std::vector<MarkLine> marks;
  std::vector<CutLine> cuts;
  std::vector<FoldLine> folds;
  std::vector<CamberLine> camber;
  std::vector<ToleranceLine> tolerances;
  std::vector<PlaneDefinition> planes;
  std::vector<InfoLine> info;
  std::vector<UnknownBlock> unknown;
  Comments closing;                      // after all else
  std::uint32_t stray_process_line = 0;  // of a comment that asks for a process, and follows no hole
};

// The file's syntax is broken, as opposed to a part that cannot be made.
struct SyntaxError {
  const char* code = "";
  std::uint32_t line = 0;
  std::string cause;
};

using Outcome = std::optional<SyntaxError>;

// A part whose header could be read. With an error, the rest is what came before it.
struct Reading {
  Document document;
  Outcome error;
};

// In the order of `HoleProcess`, and of `SectionKind`.
inline constexpr std::array<std::string_view, 7> kProcessesInNc{"",        "+BOHREN",  "+BRENNEN", "+STANZEN",
                                                                "-BOHREN", "-BRENNEN", "-STANZEN"};
inline constexpr std::array<std::string_view, 10> kProfileCodes{"RU", "B", "I", "U", "L", "M", "C", "T", "RO", "SO"};
static_assert(kProfileCodes.size() == static_cast<std::size_t>(kernel::SectionKind::special) + 1);

// The place of `word` among `words`.
template <typename Words>
std::optional<std::size_t> place_of(std::string_view word, const Words& words) {
  const auto found = std::find(std::begin(words), std::end(words), word);
  if (found == std::end(words)) return std::nullopt;
  return static_cast<std::size_t>(found - std::begin(words));
}

// Both forms hold a header's numbers to these limits.
Outcome check_size(Size size, double value, std::string_view written, std::uint32_t line);
const char* name_of(Size size);
// A coordinate, a size or an angle.
Outcome check_range(double value, std::uint32_t line);
Outcome read_count(std::string_view written, std::uint32_t line, std::uint64_t& count);

}  // namespace steelpost::postproc::dstv
