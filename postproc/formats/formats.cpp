#include "postproc/formats/formats.hpp"

#include "postproc/formats/bvbs/bvbs.hpp"
#include "postproc/formats/dstv/dstv.hpp"
#include "postproc/formats/inputs.hpp"
#include "postproc/formats/pss/pss.hpp"
#include "postproc/formats/pxml/pxml.hpp"
#include "postproc/formats/size_limits.hpp"
#include "postproc/formats/step/exchange.hpp"
#include "postproc/formats/text.hpp"
#include "postproc/formats/unitechnik/unitechnik.hpp"
#include "postproc/formats/xas/xas.hpp"
#include "postproc/formats/xnc/xnc.hpp"

namespace steelpost::postproc {
namespace {

// `head` is the start of the text, in capitals.
struct Format {
  const char* name;
  bool (*recognises)(std::string_view head);
  void (*read)(SourceText& source, Order& order);
  std::uintmax_t most_bytes = kMostFileBytes;
};

constexpr std::array kFormats{
    Format{"STEP", step::recognises, pss::read},
    Format{"PXML", pxml::recognises, pxml::read},
    Format{"DSTV XAS or WIA", xas::recognises, xas::read, kMostAssemblyBytes},
    Format{"DSTV NC", dstv::recognises, dstv::read, kMostSmallFileBytes},
    Format{"DSTV XNC", xnc::recognises, xnc::read, kMostSmallFileBytes},
    Format{"BVBS", bvbs::recognises, bvbs::read},
    Format{"Unitechnik", unitechnik::recognises, unitechnik::read, kMostSmallFileBytes},
};

const Format* format_of(std::string_view head) {
  const auto* format = std::ranges::find_if(kFormats, [&](const Format& each) { return each.recognises(head); });
  return format == kFormats.end() ? nullptr : format;
}

}  // namespace

std::string head_of(std::string_view text) {
  constexpr std::size_t kHeadBytes = 65'536;
  return upper_case(trimmed(text).substr(0, kHeadBytes));
}

bool is_other_step(std::string_view head) {
  return step::recognises(head) && head.find("PSS_") == std::string_view::npos;
}

absl::StatusOr<std::uintmax_t> most_bytes_for(std::string start) {
  const DecodedText decoded = decode(std::move(start));
  const std::string head = head_of(decoded.failure.empty() ? decoded.text : decoded.undecoded);
  if (is_other_step(head)) return absl::UnimplementedError(kIsOtherStep);
  if (const Format* format = format_of(head)) return format->most_bytes;
  // The cut may have parted a character of UTF-16.
  if (decoded.failure.find("UTF-16") != std::string::npos) return kMostFileBytes;
  return absl::UnimplementedError(kIsNoOrder);
}

std::string excess_of(std::string_view text, std::size_t most_bytes) {
  const auto cause = [](auto count, const char* unit, auto most) {
    return drivers::sentence({"it has ", static_cast<std::uint64_t>(count), " ", unit, ", and the limit is ",
                              static_cast<std::uint64_t>(most)});
  };
  if (text.size() > most_bytes) return cause(text.size(), "bytes", most_bytes);
  if (std::ssize(text) <= std::min(kMostFileLines, kMostFileTags)) return {};
  if (const auto lines = std::ranges::count(text, '\n'); lines > kMostFileLines)
    return cause(lines, "lines", kMostFileLines);
  if (const auto tags = std::ranges::count(text, '<'); tags > kMostFileTags) return cause(tags, "tags", kMostFileTags);
  return {};
}

void note_code_page(const std::string& guessed, const std::string& name, Order& order) {
  if (guessed.empty()) return;
  order.note(Severity::info, "CodePage", name, 1,
             {"The file is not UTF-8, so its text is read as ", guessed, ". If names look wrong, give --code-page."});
}

ReadOutcome read_order(const std::string& name, std::string bytes, Order& order, const ReadSettings& settings) {
  DecodedText decoded = decode(std::move(bytes), settings.code_page);
  const std::string head = head_of(decoded.failure.empty() ? decoded.text : decoded.undecoded);
  if (head.empty()) return ReadOutcome::empty;
  const Format* format = format_of(head);
  if (format == nullptr) return ReadOutcome::foreign;

  if (!decoded.failure.empty()) {
    order.refuse("BadEncoding", name, 1,
                 {"The file is ", format->name, ", but ", decoded.failure, ". Save it as UTF-8, or give --code-page."});
  } else {
    note_code_page(decoded.guessed_code_page, name, order);
    SourceText source{name, std::move(decoded.text), settings, decoded.guessed_code_page};
    format->read(source, order);
  }
  return ReadOutcome::read;
}

}  // namespace steelpost::postproc
