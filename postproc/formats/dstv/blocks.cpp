#include "postproc/formats/dstv/blocks.hpp"

#include <set>

#include "postproc/formats/dstv/contours.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::postproc::dstv {
namespace {

using drivers::Face;
using drivers::HoleProcess;
using kernel::Length;

using Outcome = std::optional<SyntaxError>;

constexpr std::size_t kMostLines = 20'000;
constexpr std::size_t kMostGlyphs = 80;
constexpr double kUsualMarkHeightMm = 10;

const char* work_of(const std::string& code) {
  constexpr std::array<std::pair<std::string_view, const char*>, 6> kWork{{{"KO", "punch marks"},
                                                                           {"PU", "powder lines"},
                                                                           {"SC", "special cuts"},
                                                                           {"UE", "a camber"},
                                                                           {"KA", "folds"},
                                                                           {"PR", "a section of its own"}}};
  for (const auto& [known, work] : kWork) {
    if (known == code) return work;
  }
  return code[1] <= '9' ? "work on a plane of its own" : "work that the standard does not know";
}

class BlockReader {
 public:
  BlockReader(drivers::Part& part, Separators& separators, Remarks& remarks)
      : part_(part), separators_(separators), remarks_(remarks) {}

  Outcome read(const Line& line) {
    if (line.is_comment()) {
      read_process(line);
      return std::nullopt;
    }
    if (line.looks_like_code()) {
      open_block(line);
      return std::nullopt;
    }
    last_line_was_hole_ = false;
    if (block_ == "BO") return read_hole(line);
    if (block_ == "AK" || block_ == "IK") return read_contour_point(line);
    if (block_ == "SI") return read_mark(line);
    if (!parse_data(line, 3, 3, true, data_) && data_.face && (block_ == "IN" || block_ == "TO"))
      return lacks_code(line);
    return std::nullopt;
  }

  void finish() {
    add_contours(contours_, part_, remarks_);
    if (remarks_.failed()) return;
    compare_size_with_header(part_, remarks_);
    drop_repeated_holes();
    for (drivers::Mark& mark : part_.marks) {
      if (part_.section.kind == kernel::SectionKind::plate && mark.face != Face::v) move_to_front(mark);
    }
  }

 private:
  [[nodiscard]] SyntaxError lacks_code(const Line& line) const {
    return {"BadLine", line.number,
            "the line does not fit its block " + block_ + ", so a code such as BO is missing before it"};
  }

  void open_block(const Line& line) {
    block_ = upper_case(line.text);
    face_.reset();
    starts_contour_ = true;
    const std::set<std::string_view> read_here{"BO", "AK", "IK", "SI", "IN"};
    if (read_here.contains(block_) || !reported_.insert(block_).second) return;
    if (block_ == "TO") {
      remarks_.info("NotHonoured", line.number,
                    {"gives a tolerance (TO); the machine's own tolerance_mm is what is checked."});
    } else {
      remarks_.error(
          "NotSupported", line.number,
          {"has ", work_of(block_), " (block ", block_, "), which this version does not make. Make it another way."});
    }
  }

  // `letters` has, for each of the first numbers, the letters that may follow it.
  Outcome parse(const Line& line, std::size_t least, std::size_t most,
                std::initializer_list<std::string_view> letters) {
    if (Outcome error = parse_data(line, least, most, block_ == "SI", data_)) return error;
    const bool is_notch = data_.values[1].letter == 't' || data_.values[1].letter == 'w';
    for (std::size_t index = 0; index < data_.count; ++index) {
      const Value& value = data_.values[index];
      separators_.note(value.text, line.number);
      if (value.letter != 0 &&
          (index >= letters.size() || letters.begin()[index].find(value.letter) == std::string_view::npos)) {
        return SyntaxError{
            "BadLine", line.number,
            drivers::sentence({"the letter ", std::string(1, value.letter), " means nothing after ", value.number})};
      }
      // A radius may be huge, and a notch line may name a corner at infinity.
      if (std::abs(value.number) > kFarthestMm && !is_notch && (index != 2 || block_ == "BO" || block_ == "SI")) {
        return SyntaxError{"BadValue", line.number,
                           drivers::sentence({value.number, " is past the limit of ", kFarthestMm})};
      }
    }
    if (data_.face) face_ = data_.face;
    if (!face_) return SyntaxError{"BadLine", line.number, "the block's first line names no face (v, o, u or h)"};
    current_face_ = *face_;
    return std::nullopt;
  }

  Outcome read_hole(const Line& line) {
    if (Outcome error = parse(line, 3, 7, {"osu", "glms", "l", "l"})) return error;
    const char kind = data_.values[1].letter;
    // The depth may be left out before the l.
    const std::size_t slot_at = data_.values[2].letter == 'l' ? 3 : data_.values[3].letter == 'l' ? 4 : 0;
    kernel::Hole hole{{data_[0], data_[1]}, {data_[2]}};
    if (slot_at != 0) {
      if (data_.count < slot_at + 2) return SyntaxError{"BadLine", line.number, "the slot lacks its width and height"};
      hole.stretch = {data_[slot_at], data_[slot_at + 1]};
      hole.angle = {data_[slot_at + 2]};
    } else if (kind == 0 && (data_[4] != 0 || data_[5] != 0)) {
      return SyntaxError{"BadLine", line.number, "the line has a slot's numbers, but not the letter l before them"};
    }
    if (check_hole(hole, kind, slot_at == 3 ? 0 : data_[3], line.number)) {
      part_.holes.push_back({current_face_, hole, HoleProcess::any, line.number});
      last_line_was_hole_ = true;
    }
    return std::nullopt;
  }

  bool check_hole(const kernel::Hole& hole, char kind, double depth_mm, std::uint32_t line) {
    const std::optional<Face> wall = kernel::wall_seen_from(part_.section, current_face_);
    const double thickness_mm = wall ? kernel::span_of(part_.section, *wall).thickness_mm() : 0;
    const double across_mm = kernel::is_flange(current_face_) ? part_.section.height.mm : part_.section.width.mm;
    const bool has_far_wall = part_.section.kind == kernel::SectionKind::box ||
                              (kernel::is_flange(current_face_) && kernel::has_wall(part_.section, Face::o));
    const char* special = nullptr;
    if (kind != 0)
      special = kind == 's' ? "a countersink" : kind == 'm' ? "a punch mark" : "a thread";
    else if (!wall)
      special = "a hole in the plate's edge";
    else if (depth_mm != 0 && depth_mm < thickness_mm - 0.05)
      special = "a blind hole";
    else if (has_far_wall && depth_mm > across_mm - thickness_mm)
      special = "a hole through two walls in one line";
    if (special != nullptr) {
      if (reported_.insert(special).second) {
        remarks_.error("NotSupported", line,
                       {"has ", special, " at ", hole.at, ", which this version does not make. Make it another way."});
      }
      return false;
    }
    if (hole.diameter.mm < 0 || hole.diameter.mm + std::min(std::abs(hole.stretch.x), std::abs(hole.stretch.y)) < 0.1) {
      remarks_.error("BadValue", line, {"has a hole of ", hole.diameter, " at ", hole.at, ". Correct its diameter."});
      return false;
    }
    if ((current_face_ == Face::o || current_face_ == Face::h) && !hole.is_round() &&
        std::fmod(hole.angle.deg, 180) != 0) {
      remarks_.warning(
          "SlotSense", line,
          {"has a slot turned by ", hole.angle, " on face ", kernel::name_of(current_face_),
           ". The standard leaves the sense open there; it is turned from x towards y. Check the drawing."});
    }
    return true;
  }

  void read_process(const Line& line) {
    const std::string process = qualified_value(line, "FERTIGUNGSART");
    if (process.empty() || process == "-STANZEN" || !last_line_was_hole_) return;
    if (process == "+BOHREN" || process == "-BRENNEN") {
      part_.holes.back().process = HoleProcess::drill;
    } else if (process == "+BRENNEN" || process == "-BOHREN") {
      part_.holes.back().process = HoleProcess::burn;
    } else {
      remarks_.error("NotSupported", line.number,
                     {"asks for the process ", quoted(process), "; this version drills and burns."});
    }
  }

  Outcome read_contour_point(const Line& line) {
    if (Outcome error = parse(line, 2, data_.values.size(), {"osu", "tw"})) return error;
    // A notch line only describes a corner; the points round it draw it.
    if (data_.values[1].letter != 0) {
      if (starts_contour_) return std::nullopt;
      // A fillet's corner may be anywhere, even at infinity, so only its arc is looked for.
      const bool is_drawn_fillet = data_.values[1].letter == 't' && contours_.back().points.back().radius_mm != 0;
      if (!is_drawn_fillet) contours_.back().notches.push_back({{data_[0], data_[1]}, data_[2], {}, line.number});
      return std::nullopt;
    }
    ContourPoint point{{data_[0], data_[1]}, data_[2], {}, line.number};
    for (std::size_t index = 3; index < data_.count && index + 1 < data_.values.size(); index += 2) {
      if (data_[index] != 0) point.bevels.emplace_back(kernel::Angle{data_[index]}, Length{data_[index + 1]});
    }
    if (!starts_contour_ && contours_.back().face == current_face_ && contours_.back().is_closed() &&
        contours_.back().points.back().at == point.at) {
      return std::nullopt;
    }
    if (starts_contour_ || contours_.back().face != current_face_ || contours_.back().is_closed()) {
      contours_.push_back({current_face_, block_ == "AK", {}});
    }
    starts_contour_ = false;
    contours_.back().points.push_back(std::move(point));
    return std::nullopt;
  }

  Outcome read_mark(const Line& line) {
    if (Outcome error = parse(line, 4, 4, {"osu"})) return error;
    // The character right after the height is a flag.
    std::string_view rest = data_.rest;
    const char flag = rest.empty() ? ' ' : static_cast<char>(rest[0] | 0x20);
    if (flag == 'r' || flag == 'z') rest.remove_prefix(1);
    drivers::Mark mark{current_face_, {data_[0], data_[1]},       {data_[2]},
                       {data_[3]},    std::string(trimmed(rest)), line.number};
    std::ranges::replace_if(mark.text, [](char each) { return static_cast<unsigned char>(each) < ' '; }, ' ');
    // A hole's line reads as a mark of no height.
    if (mark.height.mm == 0 &&
        (mark.text.empty() || flag == 'l' || mark.text.find_first_not_of("0., ") == std::string::npos))
      return lacks_code(line);
    if (mark.height.mm < 0 || mark.height.mm > 500 || drivers::glyphs_of(mark.text).size() > kMostGlyphs) {
      remarks_.error("BadValue", line.number,
                     {"has the mark ", quoted(mark.text), ", ", mark.height, " high; the limits are ", kMostGlyphs,
                      " characters and 500 mm."});
    } else if (mark.text.empty()) {
      remarks_.warning("MarkLeftOut", line.number, {"has a mark without any text, so none is struck."});
    } else if (flag == 'z' && part_.section.kind == kernel::SectionKind::plate && mark.face != Face::v) {
      remarks_.warning("MarkLeftOut", line.number,
                       {"has the mark ", quoted(mark.text),
                        " on a face that the marker cannot reach. Its flag z says to leave it out then."});
    } else {
      if (mark.height.mm == 0) {
        mark.height = {kUsualMarkHeightMm};
        remarks_.info("MarkHeight", line.number, {"has a mark of no height, which is struck ", mark.height, " high."});
      }
      part_.marks.push_back(std::move(mark));
    }
    return std::nullopt;
  }

  // Tekla writes a plate's text on face o, beside the plate.
  void move_to_front(drivers::Mark& mark) {
    const drivers::Contour& outline = part_.walls.front().outline;
    const kernel::Box box =
        outline.empty() ? kernel::Box{{}, {part_.length.mm, part_.section.height.mm}} : kernel::bounds_of(outline);
    if (kernel::is_flange(mark.face)) mark.at.y = std::max(box.low.y, (box.low.y + box.high.y - mark.height.mm) / 2);
    remarks_.warning("MarkMoved", mark.line,
                     {"has the mark ", quoted(mark.text), " on face ", kernel::name_of(mark.face),
                      ", which the marker cannot reach on a plate. It is struck on face v at ", mark.at, "."});
    mark.face = Face::v;
  }

  // A web's hole may be listed from both sides.
  void drop_repeated_holes() {
    std::set<std::array<double, 7>> seen;
    std::erase_if(part_.holes, [&](const drivers::PartHole& entry) {
      const kernel::Hole& hole = entry.hole;
      const auto wall = static_cast<double>(kernel::wall_seen_from(part_.section, entry.face).value_or(Face::v));
      if (seen.insert({wall, hole.at.x, hole.at.y, hole.diameter.mm, hole.stretch.x, hole.stretch.y, hole.angle.deg})
              .second)
        return false;
      remarks_.info("RepeatedHole", entry.line, {"lists the hole at ", hole.at, " twice; it is made once."});
      return true;
    });
  }

  drivers::Part& part_;
  Separators& separators_;
  Remarks& remarks_;
  std::string block_;
  std::optional<Face> face_;
  Face current_face_ = Face::v;
  DataLine data_;
  bool starts_contour_ = false;
  bool last_line_was_hole_ = false;
  std::vector<DrawnContour> contours_;
  std::set<std::string> reported_;
};

}  // namespace

std::optional<SyntaxError> read_blocks(Lines lines, drivers::Part& part, Separators& separators, Remarks& remarks) {
  if (lines.size() > kMostLines) {
    remarks.error("TooLarge", 0,
                  {"has ", lines.size(), " lines; the limit is ", kMostLines, ". Simplify its contours."});
    return std::nullopt;
  }
  BlockReader reader(part, separators, remarks);
  for (const Line& line : lines) {
    if (line.text.empty()) continue;
    if (Outcome error = reader.read(line)) return error;
  }
  reader.finish();
  return std::nullopt;
}

}  // namespace steelpost::postproc::dstv
