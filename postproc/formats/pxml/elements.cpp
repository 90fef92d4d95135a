#include "postproc/formats/pxml/elements.hpp"

#include "postproc/formats/decimal.hpp"

namespace steelpost::postproc::pxml {
namespace {

bool is_nil(Node node) { return truth_of(attribute_of(node, "nil")).value_or(false); }

// A slip in one of these names would change the pieces, or their number.
std::string_view vital_name_near(std::string_view tag, std::string_view parent) {
  using Pair = std::pair<std::string_view, std::string_view>;
  constexpr auto kVital = std::to_array<Pair>({{"Segment", "BendY"},
                                               {"Segment", "RotX"},
                                               {"Segment", "L"},
                                               {"Segment", "R"},
                                               {"Bar", "Segment"},
                                               {"Bar", "PieceCount"},
                                               {"Bar", "BendingDevice"},
                                               {"Bar", "ShapeMode"},
                                               {"Bar", "NoAutoProd"},
                                               {"Bar", "SteelQuality"},
                                               {"Bar", "ReinforcementType"},
                                               {"Bar", "RotZ"},
                                               {"Bar", "Spacer"},
                                               {"Bar", "WeldingPoint"},
                                               {"Girder", "PieceCount"},
                                               {"Girder", "NoAutoProd"},
                                               {"Girder", "Height"},
                                               {"Girder", "Width"},
                                               {"Girder", "Period"},
                                               {"Girder", "PeriodOffset"},
                                               {"Girder", "TopExcess"},
                                               {"Girder", "BottomExcess"},
                                               {"Girder", "TopFlangeDiameter"},
                                               {"Girder", "BottomFlangeDiameter"},
                                               {"Girder", "DiagonalWireDiameter"},
                                               {"Girder", "GirderType"},
                                               {"Girder", "Section"},
                                               {"Girder", "AnchorBar"},
                                               {"Girder", "GirderExt"},
                                               {"Steel", "Alloc"},
                                               {"Steel", "MeshType"},
                                               {"Alloc", "Region"},
                                               {"Alloc", "GuidingBar"},
                                               {"Region", "Pitch"},
                                               {"Region", "RefIndex"},
                                               {"Region", "IncludeBegin"},
                                               {"Region", "IncludeEnd"},
                                               {"Product", "PieceCount"},
                                               {"WeldingPoint", "WeldingOutput"},
                                               {"WeldingPoint", "WeldingPrgNo"},
                                               {"WeldingPoint", "WeldingPointType"},
                                               {"WeldingPoint", "Position"}});
  constexpr auto kSegmentSynonyms =
      std::to_array<Pair>({{"Length", "L"}, {"Len", "L"}, {"Radius", "R"}, {"Angle", "BendY"}, {"BendAngle", "BendY"}});
  if (is_slip_of(tag, "Include")) return "Include";
  for (const auto& [word, name] : kSegmentSynonyms) {
    if (same_ignoring_case(parent, "Segment") && same_ignoring_case(tag, word)) return name;
  }
  for (const auto& [owner, name] : kVital) {
    if (same_ignoring_case(parent, owner) && is_slip_of(tag, name)) return name;
  }
  return {};
}

}  // namespace

std::uint32_t Document::line_beside(std::uint32_t item_line, std::uint32_t line) const {
  const File& file = tree.file_at(line);
  return &file == &tree.file_at(item_line) ? line - file.lines_before : 0;
}

bool Document::is_released(std::uint32_t line) const {
  return tree.delegate().info.released.value_or(tree.file_at(line).info.released.value_or(true));
}

void Document::note(const std::string& title, const Remarks& remarks) const {
  for (const drivers::Remark& remark : remarks.list())
    order.note(remark.severity, remark.code, name, remark.line, {title, " ", remark.text});
}

bool Document::take_field(Node child, std::string_view child_name, std::initializer_list<Field> fields,
                          Remarks& remarks) const {
  for (const Field& field : fields) {
    if (field.name.size() != child_name.size() || !same_ignoring_case(field.name, child_name)) continue;
    if (!field.node->empty() && text_of(*field.node) != text_of(child)) {
      remarks.error("BadValue", line_of(child),
                    {"has ", field.name, " twice, as ", quoted(text_of(*field.node)), " and ", quoted(text_of(child)),
                     ". Remove one."});
    }
    *field.node = child;
    return true;
  }
  return false;
}

bool Document::refuse_misspelt(Node node, Remarks& remarks) const {
  const std::string_view meant = vital_name_near(name_of(node), name_of(node.parent()));
  if (meant.empty()) return false;
  remarks.error("Misspelt", line_of(node),
                {"has ", quoted(name_of(node)), " in a ", name_of(node.parent()), ", which PXML does not know. Write ",
                 meant, " if that is meant, or else begin it with I_."});
  return true;
}

void Document::pass_over(Node node, std::initializer_list<std::string_view> harmless, Remarks& remarks) const {
  const std::string_view tag = name_of(node);
  const auto names_it = [&](std::string_view known) {
    return known.ends_with('*') ? same_ignoring_case(tag.substr(0, known.size() - 1), known.substr(0, known.size() - 1))
                                : same_ignoring_case(tag, known);
  };
  if (is(node, "Include")) {
    remarks.error("BadInclude", line_of(node), {"is not whole, because its Include failed."});
  } else if (holds_steel(node)) {
    remarks.error("Misplaced", line_of(node),
                  {"has steel in ", quoted(tag),
                   ", where PXML has none, so it would be left out. Nest it as Steel, Bar, Segment."});
  } else if (!is_internal(tag) && std::ranges::none_of(harmless, names_it) && !refuse_misspelt(node, remarks)) {
    remarks.warning("UnknownTag", line_of(node),
                    {"has ", quoted(tag), " in a ", name_of(node.parent()),
                     ", which PXML does not know and is passed over. Check its spelling, or begin it with I_."});
  }
}

std::optional<double> Document::value(Node node, double least, double most, Remarks& remarks) const {
  if (node.empty()) return std::nullopt;
  std::string joined;
  if (!node.first_child().empty()) joined = text_of(node);
  const std::string_view text = node.first_child().empty() ? trimmed(node.value()) : joined;
  const std::optional<double> parsed = parse_number(text);
  const auto refuse = [&](const char* code, Words why) {
    remarks.error(code, line_of(node), {"has ", quoted(text), " as its ", name_of(node), drivers::sentence(why)});
    return std::nullopt;
  };
  if (text.empty() && is_nil(node)) return std::nullopt;
  if (!parsed) return refuse("BadNumber", {", which is not a number. Correct it."});
  if (comma_may_group(text)) {
    return refuse(
        "AmbiguousNumber",
        {", where the comma may be a decimal sign or part thousands. Write it with a point, or without the comma."});
  }
  if (*parsed < least || *parsed > most)
    return refuse("BadValue", {"; it must be from ", least, " to ", most, ". Correct it."});
  return parsed;
}

double Document::number(Node node, double least, double most, Remarks& remarks) const {
  return value(node, least, most, remarks).value_or(0);
}

std::optional<std::int64_t> Document::integer(Node node, double least, double most, Remarks& remarks) const {
  const std::optional<double> parsed = value(node, least, most, remarks);
  if (!parsed) return std::nullopt;
  const auto whole = static_cast<std::int64_t>(*parsed);
  const std::string text = text_of(node);
  // "1.000" may be a thousand.
  const bool ambiguous = whole != 0 && text.ends_with(".000");
  if (static_cast<double>(whole) == *parsed && !ambiguous) return whole;
  remarks.error(ambiguous ? "AmbiguousNumber" : "BadNumber", line_of(node),
                {"has ", quoted(std::string_view(text)), " as its ", name_of(node),
                 ", which is not plainly a whole number. Write digits only."});
  return std::nullopt;
}

bool Document::flag(Node node, Remarks& remarks) const {
  if (node.empty() || (is_nil(node) && text_of(node).empty())) return false;
  const std::optional<bool> truth = truth_of(text_of(node));
  if (!truth) {
    remarks.error("BadValue", line_of(node),
                  {"has ", quoted(text_of(node)), " as its ", name_of(node), ". Write true or false."});
  }
  return truth.value_or(false);
}

std::uint64_t Document::piece_count(Node node, Node owner, Remarks& remarks) const {
  if (node.empty() || (is_nil(node) && text_of(node).empty())) {
    remarks.warning("NoPieceCount", line_of(owner),
                    {"has no PieceCount on the ", name_of(owner), ", so that counts as 1. Add one if more are meant."});
  }
  return static_cast<std::uint64_t>(integer(node, 0, kMostPieces, remarks).value_or(1));
}

Remarks as_warnings(const Remarks& remarks) {
  Remarks lowered;
  for (const drivers::Remark& remark : remarks.list())
    lowered.add(std::min(remark.severity, Severity::warning), remark.code, remark.line, {remark.text});
  return lowered;
}

void append(Remarks& remarks, const Remarks& more) {
  for (const drivers::Remark& remark : more.list()) {
    remarks.add(remark.severity, remark.code, remark.line, {remark.text});
    if (remark.segment) remarks.at_segment(*remark.segment);
  }
}

}  // namespace steelpost::postproc::pxml
