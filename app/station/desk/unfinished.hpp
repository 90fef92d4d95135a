#pragma once

#include "app/station/desk/kept_files.hpp"
#include "postproc/formats/bvbs/bvbs.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::station {

// Whether its writer may have more to send: it is cut off or empty, or names a file that is not there.
inline bool looks_unfinished(const KeptFiles& files, const postproc::Order& order) {
  // A copy over a share makes the file at its full size first, and then fills it.
  const auto is_unfilled = [&](const std::string& name) {
    const std::string* bytes = files.bytes_of(name);
    constexpr std::size_t kLeastTellingBytes = 8;
    return bytes == nullptr || bytes->size() < kLeastTellingBytes ||
           std::string_view(*bytes).ends_with(std::string(kLeastTellingBytes, '\0'));
  };
  const auto is_cut = [&](const postproc::Finding& finding) {
    if (finding.severity != postproc::Severity::error) return false;
    const std::string_view code = finding.code;
    if (code == "UnknownFormat") {
      const std::string* bytes = files.bytes_of(finding.source);
      return bytes != nullptr && bytes->find('<') < 4;  // XML that has not reached its root
    }
    return code == "CutOff" || code == "EmptyFile" || code == "CannotRead" ||
           (code == "BadChecksum" && finding.item == order.items.size() - 1) ||
           (code == "BadInclude" && !finding.item && finding.message.find("does not exist") != std::string::npos);
  };
  return !files.missed().empty() || std::ranges::any_of(order.findings, is_cut) ||
         (files.inputs().size() == 1 && is_unfilled(files.inputs().front()));
}

// Whether it could be whole, and could as well be the start of a file. BVBS has no mark at its end.
inline bool may_go_on(const KeptFiles& files, const postproc::Order& order) {
  constexpr std::size_t kHeadBytes = 8192;
  const auto is_bvbs = [&](const std::string& name) {
    const std::string* bytes = files.bytes_of(name);
    return bytes != nullptr &&
           postproc::bvbs::recognises(postproc::head_of(postproc::decode(bytes->substr(0, kHeadBytes)).text));
  };
  // A ProdControl file has no steel, and is whole.
  const auto is_fault = [](const postproc::Finding& finding) {
    return finding.severity == postproc::Severity::error && finding.code != std::string_view("NoSteel");
  };
  return std::ranges::any_of(files.inputs(), is_bvbs) ||
         (std::ranges::none_of(order.items, &postproc::Item::is_to_be_made) &&
          std::ranges::any_of(order.findings, is_fault));
}

}  // namespace steelpost::station
