#include <absl/strings/str_format.h>

#include <algorithm>

#include "app/station/books/records.hpp"
#include "postproc/formats/text.hpp"
#include "postproc/report/page.hpp"

namespace steelpost::station {
namespace {

constexpr std::int64_t kShiftMs = 8LL * 3600 * 1000;
constexpr std::int64_t kLatestMs = 253'402'300'799'999;  // the end of the year 9999
constexpr std::int64_t kMostPieces = 500'000;

enum class Cell : std::uint8_t { text, count, decimal, time, yes_or_no };

struct Column {
  const char* english;
  const char* german;
  Cell cell = Cell::text;
};

constexpr std::array kColumns{Column{"machine", "Maschine"},
                              Column{"order", "Auftrag"},
                              Column{"element", "Element"},
                              Column{"item", "Kennung"},
                              Column{"mark", "Position"},
                              Column{"source", "Datei"},
                              Column{"material", "Material"},
                              Column{"coil", "Coil"},
                              Column{"heat", "Charge"},
                              Column{"operator", "Bediener"},
                              Column{"good", "Gutstücke", Cell::count},
                              Column{"scrap", "Ausschuss", Cell::count},
                              Column{"good_kg", "Gutstücke_kg", Cell::decimal},
                              Column{"scrap_kg", "Ausschuss_kg", Cell::decimal},
                              Column{"seconds", "Sekunden", Cell::decimal},
                              Column{"first", "Erstes", Cell::time},
                              Column{"last", "Letztes", Cell::time},
                              Column{"finished", "Fertig", Cell::yes_or_no},
                              Column{"simulated", "Simuliert", Cell::yes_or_no}};

// A piece's coils stand in the order of the table's key, and so in the same order in all three lists.
constexpr const char* kRows =
    "SELECT p.machine, i.order_no, i.element, i.ident, i.mark, i.source,"
    " (SELECT group_concat(material, ' | ') FROM piece_steel WHERE piece_id = p.id) AS materials,"
    " (SELECT iif(max(coil) = '', '', group_concat(coil, ' | ')) FROM piece_steel WHERE piece_id = p.id) AS coils,"
    " (SELECT iif(max(heat) = '', '', group_concat(heat, ' | ')) FROM piece_steel WHERE piece_id = p.id) AS heats,"
    " p.operator, sum(p.scrap IS NULL), sum(p.scrap IS NOT NULL), sum(p.scrap IS NULL) * i.weight_kg,"
    " sum(p.scrap IS NOT NULL) * i.weight_kg, sum(p.seconds), min(p.made_ms), max(p.made_ms), p.is_last, p.simulated"
    " FROM pieces p INDEXED BY pieces_by_time CROSS JOIN items i ON i.id = p.item_id"
    " WHERE p.made_ms >= ?1 AND p.made_ms < ?2 AND ?3 IN ('', p.machine)"
    " GROUP BY p.machine, p.item_id, p.is_last, p.operator, p.simulated, materials, coils, heats"
    " ORDER BY p.machine, min(p.id)";

std::string cell_of(const Row& row, int column, bool is_german) {
  switch (kColumns.at(static_cast<std::size_t>(column)).cell) {
    case Cell::text: return postproc::csv_cell(postproc::as_valid_utf8(row.text(column)));
    case Cell::count: return std::to_string(row.integer(column));
    case Cell::time: return iso_time(row.integer(column));
    case Cell::yes_or_no:
      if (is_german) return row.integer(column) != 0 ? "ja" : "nein";
      return row.integer(column) != 0 ? "yes" : "no";
    default: break;
  }
  std::string number = absl::StrFormat("%.3f", row.number(column));
  if (is_german) std::ranges::replace(number, '.', ',');
  return number;
}

Answer shift_report(Site& site, const Call& call) {
  const bool is_open_ended = call.has("from_ms") && !call.has("to_ms");
  const std::int64_t to_ms = call.integer("to_ms", 0, kLatestMs, is_open_ended ? kLatestMs : now_ms() + 1);
  const std::int64_t from_ms = call.integer("from_ms", 0, to_ms, std::max<std::int64_t>(to_ms - kShiftMs, 0));
  const std::string machine = call.text("machine", "");
  const std::string language = call.text("language", "en");
  if (language != "en" && language != "de") throw Refusal(Why::bad_request, "BadField", "The language is en or de.");
  const bool is_german = language == "de";

  std::string csv = "\uFEFF";
  const auto add_line = [&](const std::function<std::string(int)>& cell) {
    for (int column = 0; column < std::ssize(kColumns); ++column) {
      if (column > 0) csv += is_german ? ';' : ',';
      csv += cell(column);
    }
    csv += "\r\n";
  };
  add_line([&](int column) {
    const Column& heading = kColumns.at(static_cast<std::size_t>(column));
    return is_german ? heading.german : heading.english;
  });
  site.database.read([&](Sql& sql) {
    if (sql.integer("SELECT 1 FROM pieces WHERE made_ms >= ? AND made_ms < ? LIMIT 1 OFFSET ?",
                    {from_ms, to_ms, kMostPieces}))
      throw Refusal(Why::too_large, "SpanTooLong",
                    "Over 500,000 pieces were made in that time. Ask for a shorter one.");
    sql.each(kRows, {from_ms, to_ms, machine},
             [&](const Row& row) { add_line([&](int column) { return cell_of(row, column, is_german); }); });
  });
  Answer answer(std::move(csv), "text/csv; charset=utf-8");
  answer.headers.emplace_back("Content-Disposition",
                              "attachment; filename=\"shift-" + iso_time(from_ms).substr(0, 10) + ".csv\"");
  return answer;
}

}  // namespace

void add_shift_report(Site& site, Routes& routes) {
  routes.push_back({"GET",
                    "/api/shift.csv",
                    Access::viewer,
                    "What was made in a span of time, with a row for each machine, item, operator and steel",
                    {{"from_ms", "integer", "Its start, in ms since 1970; eight hours before its end where left out"},
                     {"to_ms", "integer", "Its end, which is not included; now where left out"},
                     {"machine", "string", "Only this machine"},
                     {"language", "string", "en, or de for German headings, semicolons and decimal commas"}},
                    [&site](const Call& call) { return shift_report(site, call); }});
}

}  // namespace steelpost::station
