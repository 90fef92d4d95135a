#include "postproc/formats/dstv/writer.hpp"

#include <charconv>

#include "postproc/formats/dstv/lines.hpp"

namespace steelpost::postproc::dstv {
namespace {

class Writer {
 public:
  explicit Writer(const Document& document) : document_(document) {}

  std::string text() && {
    comments(document_.opening);
    write_header(document_.header);
    for (const Path& path : document_.paths) {
      if (path.is_section()) write_path(path);
    }
    // A line without a reference edge would take that of the line before it, so such lines come first.
    write_work([](const Level& level, Reference reference) { return !level.plane && reference == Reference::none; });
    for (std::uint32_t plane = 0; plane < document_.planes.size(); ++plane) {
      write_plane(document_.planes[plane]);
      write_work([&](const Level& level, Reference) { return level.plane == plane; });
    }
    write_work([](const Level& level, Reference reference) { return !level.plane && reference != Reference::none; });
    write_shaping();
    write_words();
    comments(document_.closing);
    return text_ + "EN\n";
  }

 private:
  void line(std::string_view start, std::string words) {
    // A line end would start a statement, and DOS's mark would end the file.
    std::ranges::replace_if(words, [](unsigned char each) { return each < ' ' && each != '\t'; }, ' ');
    text_.append(start).append(words) += '\n';
  }
  void comments(const Comments& all) {
    for (const std::string& comment : all) line("**", comment);
  }
  void qualified(std::string_view key, std::string_view value) {
    if (!value.empty()) line("**", drivers::sentence({kQualifiedPrefix, key, "=", value}));
  }
  // A field that starts as a comment does cannot be written, and gets a mark before it.
  void field(const std::string& words) { line(words.starts_with("**") ? "  '" : "  ", words); }

  // Right-aligned, with room for a letter after it.
  static std::string column(double value, char letter = 0, std::size_t places = 2) {
    const std::string digits = exact_decimal(value, places);
    return std::string(digits.size() < 10 ? 10 - digits.size() : 1, ' ') + digits + (letter == 0 ? ' ' : letter);
  }
  static std::string columns(std::initializer_list<double> values) {
    std::string all;
    for (const double value : values) all += column(value);
    return all;
  }
  void data(const Origin& origin, std::string words) {
    comments(origin.comments);
    words.erase(words.find_last_not_of(' ') + 1);
    line("  ", std::move(words));
  }

  void open(std::string code, const Level& level = {}, bool always = false) {
    if (level.plane) code[1] = static_cast<char>('0' + document_.planes[*level.plane].name % 10);
    if (always || code != block_ || level != level_) line("", code);
    block_ = std::move(code);
    level_ = level;
  }

  std::string place(const Level& level, Point at, Reference reference, char letter) {
    if (reference == Reference::none && has_reference_) reference = Reference::bottom;
    has_reference_ = reference != Reference::none;
    return (level.plane ? " " : kernel::name_of(level.face)) +
           column(at.x, " osu"[static_cast<std::size_t>(reference)]) + column(at.y, letter);
  }

  void write_header(const Header& header) {
    text_ += "ST\n";
    for (std::size_t index = 0; index < kQualifiedKeys.size(); ++index)
      qualified(kQualifiedKeys[index], header.qualified.values[index]);
    comments(header.origin.comments);
    for (const Text text : {Text::order, Text::drawing, Text::part_number, Text::position, Text::grade})
      field(header.text[text]);
    field(std::to_string(header.count));
    field(header.text[Text::profile]);
    field(header.text[Text::code]);
    for (std::size_t index = 0; index < header.size.values.size(); ++index) {
      const auto size = static_cast<Size>(index);
      std::string number = column(header.size[size], ',', size < Size::weight ? 2 : 3);
      if (size == Size::length && header.saw_length_mm) {
        number += exact_decimal(*header.saw_length_mm, 2);
      } else {
        number.pop_back();
      }
      field(number);
    }
    for (std::size_t index = 0; index < kInfoLines; ++index)
      field(index < header.info.size() ? header.info[index] : "");
    if (header.outer_radius_mm) qualified("AUSSENRADIUS", exact_decimal(*header.outer_radius_mm, 2));
  }

  template <typename IsDue>
  void write_work(IsDue is_due) {
    for (const Path& path : document_.paths) {
      if (!path.is_section() && is_due(path.level, path.lines.front().reference)) write_path(path);
    }
    for (const HoleLine& hole : document_.holes) {
      if (is_due(hole.level, hole.reference)) write_hole(hole);
    }
    for (const MarkLine& mark : document_.marks) {
      if (!is_due(mark.level, mark.reference)) continue;
      open("SI", mark.level);
      data(mark.origin, place(mark.level, mark.at, mark.reference, 0) + column(mark.angle_deg) + " " +
                            exact_decimal(mark.height_mm) + (mark.flag == 0 ? ' ' : mark.flag) + mark.text);
    }
  }

  void write_hole(const HoleLine& hole) {
    open("BO", hole.level);
    std::string words = place(hole.level, hole.at, hole.reference, hole.kind) + column(hole.diameter_mm) +
                        column(hole.depth_mm, hole.is_slot ? 'l' : '\0');
    if (hole.is_slot || hole.angle_deg != 0) words += columns({hole.stretch.x, hole.stretch.y, hole.angle_deg});
    data(hole.origin, words);
    qualified("FERTIGUNGSART", kProcessesInNc[static_cast<std::size_t>(hole.process)]);
  }

  void write_path(const Path& path) {
    constexpr std::array kCodes{"AK", "IK", "KO", "PU", "PR", "PR"};
    open(kCodes[static_cast<std::size_t>(path.kind)], path.level, !path.is_section());
    for (const PathLine& point : path.lines) {
      std::string words = path.is_section()
                              ? (path.kind == PathKind::section_outer ? "+" : "-") + columns({point.at.x, point.at.y})
                              : place(path.level, point.at, point.reference, point.notch);
      words += column(point.radius_mm);
      for (const BevelPair& pair : point.bevels) words += columns({pair.angle_deg, pair.height_mm});
      data(point.origin, words);
    }
  }

  void write_plane(const PlaneDefinition& plane) {
    open("E" + std::to_string(plane.name % 10), {}, true);
    comments(plane.origin.comments);
    for (const Vector point : plane.points) data({}, columns({point.x, point.y, point.z}));
  }

  void write_shaping() {
    for (const CutLine& cut : document_.cuts) {
      open("SC");
      data(cut.origin, columns({cut.at.x, cut.at.y, cut.at.z, cut.outward.x, cut.outward.y, cut.outward.z}));
    }
    for (const FoldLine& fold : document_.folds) {
      open("KA");
      data(fold.origin, columns({fold.from.x, fold.from.y, fold.to.x, fold.to.y, fold.angle_deg}) +
                            (fold.radius_mm ? column(*fold.radius_mm) : ""));
    }
    for (const CamberLine& point : document_.camber) {
      open("UE", {point.face});
      data(point.origin, kernel::name_of(point.face) + columns({point.at.x, point.at.y}));
    }
    for (const ToleranceLine& tolerance : document_.tolerances) {
      open("TO");
      data(tolerance.origin, columns({tolerance.least_mm, tolerance.most_mm}));
    }
  }

  void write_words() {
    for (const InfoLine& info : document_.info) {
      open("IN");
      data(info.origin, info.name + (info.name.empty() ? ": " : " : ") + info.text);
    }
    for (const UnknownBlock& block : document_.unknown) {
      open(block.code, {}, true);
      comments(block.origin.comments);
      for (const std::string& words : block.lines) field(words);
    }
  }

  const Document& document_;
  std::string text_;
  std::string block_;
  Level level_;
  bool has_reference_ = false;
};

}  // namespace

std::string nc_text_of(const Document& document) { return Writer(document).text(); }

std::string exact_decimal(double value, std::size_t least_places) {
  std::array<char, 400> buffer{};  // the smallest double has 324 decimals
  std::string text(
      buffer.data(),
      std::to_chars(buffer.data(), buffer.data() + buffer.size(), value + 0.0, std::chars_format::fixed).ptr);
  if (least_places == 0) return text;
  if (text.find('.') == std::string::npos) text += '.';
  text.resize(std::max(text.size(), text.find('.') + 1 + least_places), '0');
  return text;
}

}  // namespace steelpost::postproc::dstv
