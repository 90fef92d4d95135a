#include "postproc/formats/bvbs/bvbs.hpp"

#include <map>

#include "postproc/formats/bvbs/checksum.hpp"
#include "postproc/formats/bvbs/stock_mesh.hpp"
#include "postproc/formats/wire_budget.hpp"
#include "postproc/order/picking.hpp"

namespace steelpost::postproc::bvbs {
namespace {

class ChecksumJudge {
 public:
  ChecksumJudge(std::span<const RecordText> texts, const SourceText& source) : source_(source) {
    const std::string& code_page =
        source.settings.code_page.empty() ? source.guessed_code_page : source.settings.code_page;
    for (const RecordText& text : texts) {
      Remarks unused;
      const Record record = parse_record(text.text, unused);
      fits_.push_back(record.checksum ? rules_that_fit(record.body, *record.checksum, text.line_breaks, code_page)
                                      : Fits{});
      for (Fits* tally : {&by_drawing_[drawing_of(record)], &by_type_[record.type]}) {
        for (std::size_t rule = 0; rule < kRuleCount; ++rule) (*tally)[rule] += fits_.back()[rule];
      }
    }
  }

  void check(std::size_t index, const Record& record, std::uint32_t line, Remarks& remarks) {
    const int stated = record.checksum.value_or(0);
    Judgement judged = judge(fits_[index], by_drawing_[drawing_of(record)], stated);
    // The damage may be in the drawing's name, which leaves the record without peers.
    if (judged.verdict != Verdict::variant && std::ranges::max(by_drawing_[drawing_of(record)]) <= 1)
      judged = judge(fits_[index], by_type_[record.type], stated);
    if (judged.verdict == Verdict::variant) {
      ++variants_.try_emplace(judged.rule, Variant{line}).first->second.records;
    } else if (judged.verdict == Verdict::doubtful) {
      remarks.warning(
          "ChecksumVariant", 0,
          {"has the checksum ", stated, " and not ", checksum_of(record.body), ". That fits a sum ",
           name_of(judged.rule), ", as some exporters write it, but the other records do not bear that out.",
           " Check it against the drawing."});
    } else if (judged.verdict == Verdict::damaged) {
      report_damage(record, remarks);
    }
  }

  void note_variants(Order& order) const {
    for (const auto& [rule, variant] : variants_) {
      order.note(Severity::info, "ChecksumVariant", source_.name, variant.first_line,
                 {"The checksums of ", variant.records, " records are summed ", name_of(rule),
                  ", as some exporters do. These records are whole."});
    }
  }

 private:
  struct Variant {
    std::uint32_t first_line = 0;
    std::size_t records = 0;
  };
  using Drawing = std::tuple<RecordType, std::string_view, std::string_view>;

  static Drawing drawing_of(const Record& record) {
    return {record.type, record.header['j'].value, record.header['r'].value};
  }

  void report_damage(const Record& record, Remarks& remarks) const {
    const std::string fault =
        record.checksum
            ? drivers::sentence({"has the checksum ", *record.checksum, ", but sums to ", checksum_of(record.body)})
            : "has no checksum";
    if (record.type == RecordType::girder) {
      remarks.warning(
          "BadChecksum", 0,
          {fault, "; the guideline's own example of a girder has no right one either. Check it against the drawing."});
    } else if (source_.settings.accept_damaged) {
      remarks.warning("BadChecksum", 0, {fault, ", and is accepted as it stands. Check it against the drawing."});
    } else {
      remarks.error("BadChecksum", 0,
                    {fault,
                     ", so it is damaged or was edited. Export it again, or check it against the drawing and "
                     "pass --accept-damaged."});
    }
  }

  const SourceText& source_;
  std::vector<Fits> fits_;
  std::map<Drawing, Fits> by_drawing_;
  std::map<RecordType, Fits> by_type_;
  std::map<Rule, Variant> variants_;
};

void decide_making(Entry& entry, const ReadSettings& settings) {
  const auto skip = [&](Words why) {
    entry.item.status = ItemStatus::skipped;
    entry.remarks.info("Skipped", 0, why);
  };
  if (entry.item.count == 0) {
    skip({"is not made: its count is 0."});
  } else if (entry.kind == Entry::Kind::stock_mesh) {
    std::optional<drivers::Mesh> mesh =
        settings.picks_stock_meshes ? std::nullopt : stock_mesh_of(entry, entry.remarks);
    if (mesh) {
      entry.item.workpiece = std::move(*mesh);
    } else {
      list_for_picking(entry.item, {entry.article, entry.length, entry.width}, entry.remarks);
    }
  } else if (entry.kind == Entry::Kind::support) {
    skip({"is not made: it is the spacer or support ", quoted(entry.article), " of height ", entry.height,
          ", which is bought in. Take ", entry.item.count, " from the store."});
  }
}

}  // namespace

bool recognises(std::string_view head) {
  // A title or a damaged record may stand first.
  constexpr std::size_t kSearchedBytes = 4096;
  if (head.starts_with('<')) return false;
  // An archive may hold an order uncompressed, after a header that has zeros.
  head = head.substr(0, std::min(head.find('\0'), kSearchedBytes));
  for (std::size_t at = head.find("BF"); at != std::string_view::npos; at = head.find("BF", at + 1)) {
    if ((at == 0 || head[at - 1] == '\n') && type_at(head.substr(at))) return true;
  }
  return false;
}

void read_entries(const SourceText& source, Order& order, const std::function<void(const Record&, Entry)>& take) {
  const std::vector<RecordText> texts = split_records(source, order);
  ChecksumJudge checksums(texts, source);
  Shared<Context> context;
  WireBudget wires;
  for (std::size_t index = 0; index < texts.size(); ++index) {
    Entry entry{.item = {.source = source.name, .line = texts[index].line}};
    const Record record = parse_record(texts[index].text, entry.remarks);
    if (!entry.remarks.failed()) checksums.check(index, record, entry.item.line, entry.remarks);
    const std::string_view drawing = record.header['r'].value;
    const std::string_view revision = record.header['i'].value;
    if (context->drawing != drawing || context->revision != revision)
      context = Shared(Context{.drawing = std::string(drawing), .revision = std::string(revision)});
    entry.item.context = context;
    if (record.type == RecordType::mesh) wires.admits(entry.remarks);
    read_entry(record, entry);
    wires.spend(entry.item);
    take(record, std::move(entry));
  }
  checksums.note_variants(order);
}

void read(SourceText& source, Order& order) {
  read_entries(source, order, [&](const Record&, Entry entry) {
    if (!entry.remarks.failed()) decide_making(entry, source.settings);
    const Item& item = entry.item;
    // Each drawing numbers its bars and its meshes from 1.
    if (!item.id.empty()) {
      const std::string& drawing = item.context->drawing;
      order.claims.push_back({item.order, item.kind == ItemKind::bar ? "Position" : "Mesh or girder",
                              drawing.empty() ? item.id : item.id + " on drawing " + drawing, item.source, item.line,
                              item.count, order.items.size(), order.items.size() + 1});
    }
    order.add(std::move(entry.item), entry.remarks);
  });
}

}  // namespace steelpost::postproc::bvbs
