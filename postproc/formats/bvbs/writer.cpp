#include "postproc/formats/bvbs/writer.hpp"

#include "drivers/shapes/part.hpp"
#include "postproc/formats/bvbs/checksum.hpp"
#include "postproc/formats/bvbs/girder.hpp"
#include "postproc/formats/decimal.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::postproc::bvbs {
namespace {

// Capitals, then small letters, from U+00C0 and from U+0410. Letter by letter, so that marks stay apart.
constexpr std::array<const char*, 32> kLatin{"A",  "A", "A", "A", "AE", "A", "AE", "C", "E",  "E", "E",
                                             "E",  "I", "I", "I", "I",  "D", "N",  "O", "O",  "O", "O",
                                             "OE", "X", "O", "U", "U",  "U", "UE", "Y", "TH", "SS"};
constexpr std::array<const char*, 32> kCyrillic{"A", "B",  "V",  "G",   "D",  "E", "ZH", "Z",  "I",  "J", "K",
                                                "L", "M",  "N",  "O",   "P",  "R", "S",  "T",  "U",  "F", "H",
                                                "C", "CH", "SH", "SHH", "''", "Y", "'",  "EH", "YU", "YA"};

std::string in_ascii(std::uint32_t glyph) {
  if (glyph < ' ' || glyph == 0xA0) return " ";
  if (glyph < 0x7F && glyph != '@') return {static_cast<char>(glyph)};
  const bool is_latin = glyph >= 0xC0 && glyph < 0xFF && glyph != 0xF7;
  if (!is_latin && (glyph < 0x410 || glyph >= 0x450)) return "?";
  const std::uint32_t place = glyph - (is_latin ? 0xC0 : 0x410);
  std::string letters = (is_latin ? kLatin : kCyrillic)[place % 32];
  if (place >= 32 || glyph == 0xDF) {
    for (char& letter : letters) letter = letter >= 'A' ? static_cast<char>(letter - 'A' + 'a') : letter;
  }
  return letters;
}

// Project, drawing and position.
std::array<const std::string*, 3> names_of(const Item& item) {
  return {item.order.empty() ? &item.context->project : &item.order,
          item.context->drawing.empty() ? &item.element : &item.context->drawing,
          item.mark.empty() ? &item.id : &item.mark};
}

class RecordWriter {
 public:
  RecordWriter(const Item& item, Remarks& remarks) : item_(item), remarks_(remarks) {}

  std::string write(const Drawing& drawing, const drivers::Bar* bar, std::uint64_t count) {
    const auto [project, sheet, position] = names_of(item_);
    std::string body = std::string(code_of(drawing.type)) + "@H";
    body += text('j', *project);
    body += text('r', *sheet);
    body += text('i', item_.context->revision);
    body += text('p', *position);
    const std::string spacers = drawing.is_straight ? spacer_block() : "";
    // With spacers the header's length is the geometry.
    body += field('l', spacers.empty() ? Length{std::round(drawing.length.mm)} : drawing.length);
    body += "n" + std::to_string(count) + "@e" + decimal(drawing.weight_kg, 3) + "@";
    if (bar != nullptr) body += "d" + decimal(bar->diameter.mm, 3) + "@";
    body += text('g', item_.grade);
    const auto* girder = item_.workpiece.find<drivers::Girder>();
    body += girder != nullptr ? text('m', girder->type) + field('h', girder->profile.height)
                              : "s" + decimal(drawing.mandrel.mm, 2) + "@";
    if (bar == nullptr && girder == nullptr) body += "m@" + field('b', Length{std::round(drawing.width.mm)});
    body += "v@" + (spacers.empty() ? drawing.blocks : spacers);
    body += end_block();
    note_work_left_out(!spacers.empty());
    if (!changed_text_.empty()) {
      remarks_.warning("NotConverted", 0,
                       {"has text that BVBS cannot hold, which is ASCII without \"@\": ", changed_text_, "."});
    }
    return with_checksum(std::move(body));
  }

 private:
  std::string text(char letter, const std::string& value) {
    const std::string ascii = field_text(value);
    if (ascii != value)
      changed_text_ += (changed_text_.empty() ? "" : ", ") + quoted(value) + " is written " + quoted(ascii);
    return letter + ascii + '@';
  }

  static bool is_end(const ManualWork& work) {
    return (work.kind == ManualWork::Kind::coupler || work.kind == ManualWork::Kind::thread) &&
           work.place != ManualWork::Place::along;
  }

  std::string spacer_block() {
    std::string block;
    const std::string* type = nullptr;
    for (const ManualWork& work : item_.extras->manual_work) {
      if (work.kind != ManualWork::Kind::spacer) continue;
      if (type == nullptr || *type != work.type) block += text('t', work.type);
      type = &work.type;
      block += field('p', work.position);
    }
    return block.empty() ? block : "A" + block;
  }

  std::string end_block() {
    const std::vector<ManualWork>& works = item_.extras->manual_work;
    if (std::ranges::none_of(works, is_end)) return "";
    std::string block = "M";
    for (const auto place : {ManualWork::Place::start, ManualWork::Place::finish}) {
      const std::string_view letters = place == ManualWork::Place::start ? "abc" : "nop";
      const auto work =
          std::ranges::find_if(works, [&](const auto& each) { return is_end(each) && each.place == place; });
      const bool is_plain = work == works.end();
      block += text(letters[0], is_plain ? "" : work->maker);
      block += text(letters[1], is_plain ? "" : work->type);
      block += text(letters[2], is_plain ? "" : work->kind == ManualWork::Kind::coupler ? "1" : "2");
    }
    return block;
  }

  void note_work_left_out(bool has_spacers) {
    std::string left_out;
    for (const ManualWork& work : item_.extras->manual_work) {
      if (is_end(work) || (has_spacers && work.kind == ManualWork::Kind::spacer)) continue;
      left_out += (left_out.empty() ? "" : ", ") + describe(work);
    }
    if (!left_out.empty())
      remarks_.warning("NotConverted", 0, {"has work that BVBS cannot hold: ", left_out, ". Hand that over apart."});
  }

  const Item& item_;
  Remarks& remarks_;
  std::string changed_text_;
};

}  // namespace

std::string field_text(const std::string& text) {
  std::string ascii;
  for (const std::uint32_t glyph : drivers::glyphs_of(text)) ascii += in_ascii(glyph);
  return ascii;
}

std::string name_on_tag(const Item& item) {
  std::string name;
  for (const std::string* part : names_of(item)) name += std::string(trimmed(field_text(*part))) + '@';
  return name;
}

std::optional<std::string> record_of(const Item& item, std::uint64_t count, Remarks& remarks) {
  const auto* bar = item.workpiece.find<drivers::Bar>();
  const auto* mesh = item.workpiece.find<drivers::Mesh>();
  const auto* girder = item.workpiece.find<drivers::Girder>();
  if ((bar == nullptr || bar->segments.empty()) && mesh == nullptr && girder == nullptr) {
    remarks.error("NotConverted", 0, {"has no BVBS record: those are written for bars, meshes and girders."});
    return std::nullopt;
  }
  Remarks own;
  const Drawing drawing = bar != nullptr      ? drawing_of(*bar, own)
                          : girder != nullptr ? drawing_of(*girder, item.at.z, own)
                                              : drawing_of(*mesh, own);
  for (const drivers::Remark& remark : own.list())
    remarks.add(remark.severity, remark.code, remark.line, {remark.text});
  if (own.failed()) return std::nullopt;
  return RecordWriter(item, remarks).write(drawing, bar, count);
}

}  // namespace steelpost::postproc::bvbs
