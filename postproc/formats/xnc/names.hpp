#pragma once

#include <array>
#include <string_view>

// XNC's words for what NC says in letters and lines.
namespace steelpost::postproc::xnc {

template <std::size_t kCount>
using Names = std::array<std::string_view, kCount>;

// What NC can say and XNC has no attribute for is a comment "STEELPOST:name=value" of its element.
inline constexpr std::string_view kExtraPrefix = "STEELPOST:";

// Each is in the order of its enumeration.
inline constexpr Names<4> kLevels{"f", "t", "b", "r"};
inline constexpr Names<4> kReferences{"", "t", "s", "b"};
inline constexpr Names<7> kQualities{"", "+drill", "+burn", "+punch", "-drill", "-burn", "-punch"};
inline constexpr Names<5> kTexts{"order", "drawing", "part-number", "position", "material"};
inline constexpr Names<6> kProfileSizes{"length",           "height",        "flange-height",
                                        "flange-thickness", "web-thickness", "radius"};
inline constexpr Names<6> kPlateSizes{"length", "width", "flange-height", "flange-thickness", "thickness", "radius"};
inline constexpr Names<4> kCreator{"system", "release", "company", "user"};

inline constexpr Names<3> kMarkLines{"", "part-number", "position"};
inline constexpr Names<3> kMarkLinesInNc{"", "TEILENR", "POSITIONSNR"};
inline constexpr Names<3> kPositionings{"", "per-order", "per-drawing"};
inline constexpr Names<3> kPositioningsInNc{"", "PRO-AUFTRAG", "PRO-ZEICHNUNG"};

// The fields of block IN. The first name for an attribute is the one that is written.
struct InfoField {
  std::string_view element;
  std::string_view attribute;
  std::string_view in_nc;
};

inline constexpr auto kInfoFields = std::to_array<InfoField>({{"project", "order", "AUFTRAG"},
                                                              {"project", "orderer", "BESTELLER"},
                                                              {"project", "object", "OBJEKT"},
                                                              {"project", "project-director", "PROJEKTLEITER"},
                                                              {"project", "start-date", "STARTTERMIN"},
                                                              {"project", "end-date", "ENDTERMIN"},
                                                              {"project", "plotted-by", "GEZEICHNET VON"},
                                                              {"project", "audited-by", "GEPRÜFT VON"},
                                                              {"project", "audited-by", "GEPRUEFT VON"},
                                                              {"project", "audited-by", "GERÜFT VON"},
                                                              {"project", "audited-at", "GEPRÜFT AM"},
                                                              {"project", "audited-at", "GEPRUEFT AM"},
                                                              {"ptjob", "base", "GRUNDANSTRICH"},
                                                              {"ptjob", "top", "DECKANSTRICH"},
                                                              {"dsjob", "type", "ENTZUNDERUNG"},
                                                              {"cijob", "type", "VERZINKUNG"}});

}  // namespace steelpost::postproc::xnc
