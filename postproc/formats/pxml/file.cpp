#include "postproc/formats/pxml/file.hpp"

#include <absl/strings/str_split.h>

#include "postproc/formats/size_limits.hpp"

namespace steelpost::postproc::pxml {
namespace {

// An offset within a bar that has megabytes of segments, or npos. Its tree would cost five times its text.
std::size_t find_endless_bar(std::string_view text) {
  // Samples are enough: a bar that lies between two of them is cheap to parse, and is refused on its own.
  constexpr std::size_t kStrideBytes = 8 << 20;
  constexpr std::size_t kSampleBytes = 256 << 10;
  constexpr std::string_view kTag = "SEGMENT>";
  for (std::size_t start = kStrideBytes; start < text.size(); start += kStrideBytes) {
    const std::string sample = upper_case(text.substr(start, kSampleBytes));
    if (sample.find("BAR") != std::string::npos) continue;
    std::size_t tags = 0;
    for (std::size_t at = sample.find(kTag); at != std::string::npos; at = sample.find(kTag, at + 1)) ++tags;
    if (tags > 2 * kMostSegments) return start;
  }
  return std::string_view::npos;
}

bool directs_reading(Node doc_info) {
  return !field_of(doc_info, "ConvertConventions").empty() || !child_of(doc_info, "Mode").empty();
}

// Where files were pasted together: the second document or DocInfo, if it is then unclear what a direction holds for.
Node second_of_differing(const pugi::xml_document& xml) {
  std::vector<Node> roots;
  std::vector<Node> infos;
  for (Node node = xml.first_child(); !node.empty(); node = next_below(xml, node, is(node, "PXML_Document"))) {
    if (is(node, "PXML_Document")) roots.push_back(node);
    if (is(node, "DocInfo")) infos.push_back(node);
  }
  if (std::ranges::none_of(infos, directs_reading)) return {};
  if (roots.size() > 1) return roots[1];
  return infos.size() > 1 ? infos[1] : Node();
}

bool is_answered_in(std::string_view culture) {
  const std::string language = upper_case(culture.substr(0, culture.find('-')));
  return language == "EN" || language == "DE";
}

}  // namespace

File::File(std::string source, std::string text, std::uint32_t before)
    : name(std::move(source)), lines_before(before), text_(std::move(text)), lines_(text_) {}

bool File::parse(unsigned flags, Order& order) {
  const auto refuse_size = [&](std::uint32_t line, Words cause) {
    order.refuse("TooLarge", name, line,
                 {"The file cannot be read: ", drivers::sentence(cause), ". Nothing of it is made: export it again."});
    return false;
  };
  if (const std::size_t at = find_endless_bar(text_); at != std::string_view::npos)
    return refuse_size(lines_.line_of(at), {"a bar has far more than the limit of ", kMostSegments, " segments"});
  if (const std::size_t at = xml::find_endless_nesting(text_); at != std::string_view::npos)
    return refuse_size(lines_.line_of(at), {xml::kNestsTooDeep});
  const bool cut_off = !xml::has_closing_tag(text_, "PXML_Document");
  const pugi::xml_parse_result parsed = xml.load_buffer_inplace(text_.data(), text_.size(), flags, pugi::encoding_utf8);
  // Even a broken file's answer should name it.
  info.id = as_valid_utf8(attribute_of(child_of(root(), "DocInfo"), "GlobalID"));
  if (parsed) {
    const Node deep = xml::first_too_deep(xml);
    return deep.empty() || refuse_size(own_line_of(deep), {xml::kNestsTooDeep});
  }
  const std::uint32_t line = lines_.line_of(static_cast<std::size_t>(parsed.offset));
  if (cut_off) {
    order.refuse("CutOff", name, line,
                 {"The file ends before its closing tag, so it is cut off. Nothing of it is made: export it again."});
  } else {
    order.refuse("BadXml", name, line,
                 {"The XML is broken here (", parsed.description(), "). Nothing of it is made: export it again."});
  }
  return false;
}

bool File::read_info(Order& order) {
  const Node doc_info = child_of(root(), "DocInfo");
  const Node version = child_of(doc_info, "MajorVersion");
  if (!version.empty() && parse_number(text_of(version)) != 1) {
    order.refuse(
        "FormatNotSupported", name, own_line_of(version),
        {"The file's MajorVersion is ", quoted(text_of(version)), "; only 1 is known. Export it as PXML 1.3."});
    return false;
  }
  if (const Node second = second_of_differing(xml); !second.empty()) {
    order.refuse("BadXml", name, own_line_of(second),
                 {"The file has a second ", name_of(second),
                  ", so it is not clear what its conventions and modes hold for. Nothing of it is made: split it."});
    return false;
  }
  read_modes(doc_info, order);
  return read_conventions(doc_info, order);
}

bool File::read_conventions(Node doc_info, Order& order) {
  constexpr std::string_view kField = "ConvertConventions";
  constexpr std::string_view kOuterLengths = "SegmentsHaveOuterLen";
  const auto refuse = [&](Node node, std::string_view written, std::string_view meant) {
    order.refuse("Misspelt", name, own_line_of(node),
                 {"The file has ", quoted(written), ", which PXML does not know. Nothing of it is made: write ", meant,
                  " if that is meant."});
    return false;
  };
  for (const Node child : doc_info.children()) {
    if (is_slip_of(name_of(child), kField)) return refuse(child, name_of(child), kField);
  }
  const Node conventions = child_of(doc_info, kField);
  for (const std::string& entry : std::vector<std::string>(absl::StrSplit(text_of(conventions), '#'))) {
    const std::string_view convention = trimmed(entry);
    if (same_ignoring_case(convention, kOuterLengths)) {
      info.outer_lengths = true;
    } else if (is_slip_of(convention, kOuterLengths)) {
      return refuse(conventions, convention, kOuterLengths);
    } else if (!convention.empty()) {
      order.note(Severity::warning, "NotHonoured", name, own_line_of(conventions),
                 {"The file names the convention ", quoted(convention),
                  ", which is not known, and is read without it. Export it as plain PXML."});
    }
  }
  return true;
}

void File::read_modes(Node doc_info, Order& order) {
  bool reinforcement_stated = false;
  for (const Node mode : doc_info.children()) {
    if (!is(mode, "Mode")) continue;
    const std::string id = field_of(mode, "ID");
    const std::string value = field_of(mode, "Val");
    const auto is_mode = [&](std::string_view known) { return same_ignoring_case(id, known); };
    const auto truth = [&] {
      if (!value.empty() && !truth_of(value)) {
        order.note(Severity::warning, "BadValue", name, own_line_of(mode),
                   {"The Mode ", id, " is ", quoted(value), ", and is taken as false. Write true or false."});
      }
      return truth_of(value).value_or(false);
    };
    if (is_mode("EnableReinforcement") || (is_mode("EnableProduction") && !reinforcement_stated)) {
      reinforcement_stated = is_mode("EnableReinforcement");
      info.released = truth();
      info.release_line = own_line_of(mode);
    } else if (is_mode("EstimateProdTime")) {
      info.wants_production_time = truth();
    } else if (is_mode("RequestedCulture")) {
      if (is_answered_in(value)) continue;
      order.note(Severity::info, "NotHonoured", name, own_line_of(mode),
                 {"The file asks for messages in ", quoted(value), "; feedback is in English and German."});
    } else if (!is_mode("EnableProduction") && !is_mode("EnableProcurement") && !is_mode("ProdLayout") &&
               !is_internal(id)) {
      order.note(Severity::warning, "UnknownTag", name, own_line_of(mode),
                 {"The Mode ", quoted(id),
                  " is not one of PXML's, and is passed over. Check its spelling, or begin it with I_."});
    }
  }
}

std::uint32_t File::own_line_of(Node node) const { return xml::line_of(node, lines_); }

std::uint32_t File::line_of(Node node) const {
  if (!copied_lines_.empty()) {
    if (const auto copied = copied_lines_.find(node.internal_object()); copied != copied_lines_.end())
      return copied->second;
  }
  return lines_before + own_line_of(node);
}

void File::remember_lines(Node copy, const File& other, Node original) {
  for (Node from = original, to = copy; !from.empty(); from = next_below(original, from), to = next_below(copy, to)) {
    if (from.type() == pugi::node_element) copied_lines_[to.internal_object()] = other.line_of(from);
  }
}

}  // namespace steelpost::postproc::pxml
