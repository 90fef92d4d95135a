#pragma once

#include "app/station/desk/kept_files.hpp"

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
      return bytes != nullptr && bytes->find('<') < 4 && bytes->size() < 512;  // XML that has not reached its root
    }
    return code == "CutOff" || code == "EmptyFile" || code == "CannotRead" ||
           (code == "BadChecksum" && finding.item == order.items.size() - 1) ||
           (code == "BadInclude" && !finding.item && finding.message.find("does not exist") != std::string::npos);
  };
  return !files.missed().empty() || std::ranges::any_of(order.findings, is_cut) ||
         (files.inputs().size() == 1 && is_unfilled(files.inputs().front()));
}

}  // namespace steelpost::station
