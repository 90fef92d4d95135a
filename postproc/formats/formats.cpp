#include "postproc/formats/formats.hpp"

#include "postproc/formats/bvbs/bvbs.hpp"
#include "postproc/formats/dstv/dstv.hpp"
#include "postproc/formats/pss/pss.hpp"
#include "postproc/formats/pxml/pxml.hpp"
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
};

constexpr std::array kFormats{
    Format{"STEP", step::recognises, pss::read},
    Format{"PXML", pxml::recognises, pxml::read},
    Format{"DSTV XAS or WIA", xas::recognises, xas::read},
    Format{"DSTV NC", dstv::recognises, dstv::read},
    Format{"DSTV XNC", xnc::recognises, xnc::read},
    Format{"BVBS", bvbs::recognises, bvbs::read},
    Format{"Unitechnik", unitechnik::recognises, unitechnik::read},
};

}  // namespace

std::string head_of(std::string_view text) {
  constexpr std::size_t kHeadBytes = 65'536;
  return upper_case(trimmed(text).substr(0, kHeadBytes));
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
  const auto* format = std::ranges::find_if(kFormats, [&](const Format& each) { return each.recognises(head); });
  if (format == kFormats.end()) return ReadOutcome::foreign;

  if (!decoded.failure.empty()) {
    order.refuse("BadEncoding", name, 1,
                 {"The file is ", format->name, ", but ", decoded.failure, ". Save it as UTF-8."});
  } else {
    note_code_page(decoded.guessed_code_page, name, order);
    SourceText source{name, std::move(decoded.text), settings};
    format->read(source, order);
  }
  return ReadOutcome::read;
}

}  // namespace steelpost::postproc
