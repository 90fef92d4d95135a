#include "tests/bench/orders.hpp"

#include <absl/strings/str_format.h>
#include <absl/strings/str_replace.h>

#include <array>
#include <fstream>
#include <random>

#include "postproc/formats/bvbs/checksum.hpp"

namespace steelpost::bench {
namespace {

constexpr int kBarsInElement = 100;
constexpr const char* kSteelExamples = STEELPOST_ROOT "/examples/steel/";

constexpr absl::string_view kElement =
    "HEADER__\n600\nDepot 4                                  09   \nNorth\n\n\n\n\n\n\n\n\n\n\n\n01.02.2024\nOffice\n"
    "0 01 000\nEND\nSLABDATE\n600\nW-%-13d 0 00 00 00 000 00000 000 000 00 00\n"
    "01.204 000 00          0.000 00270.9 0090 000 000 000 000 000 0090\nEND\nRODSTOCK\n600\n%03d\n";

// The entities that all assemblies share.
constexpr const char* kCommon = R"(ISO-10303-21;HEADER;FILE_SCHEMA(('PSS_2000_04'));ENDSEC;DATA;
#1=MATERIAL($,'S235JR',$,$,$,$,$,$,$,$);
#2=CROSS_SECTION($,.I.,$,'IPE300'REST);
#3=CROSS_SECTION($,.B.,$,'FL150X12'REST);
#4=VERTEX($,0.,0.,0.,$);#5=VERTEX($,1.,0.,0.,$);#6=VERTEX($,0.,0.,1.,$);
#7=WELD($,$,$,.KEHLNAHT.,$,$,5.,$,$);
#8=VERTEX($,0.,0.,150.,$);#9=POLYLINE($,(#4,#8));
)";

// A coped and drilled beam, and a drilled plate that is welded to its end. The lengths make each member different.
constexpr const char* kAssembly = R"(#@10=VERTEX($,-5.,0.,-155.,$);#@11=VERTEX($,90.,0.,-155.,$);
#@12=VERTEX($,90.,0.,-120.,$);#@13=VERTEX($,80.,0.,-110.,90.);#@14=VERTEX($,-5.,0.,-110.,$);
#@15=POLYLINE($,(#@10,#@11,#@12,#@13,#@14,#@10));
#@16=CUTOUT($,#@15,#4,#5,#6,80.,-80.,.COPING.);
#@17=VERTEX($,45.,-6.,-40.,$);#@18=VERTEX($,45.,-6.,40.,$);
#@19=HOLE($,(#@17,#@18),.DRILLING.,18.,$,$,#4,#5,#6,$);
#@20=MEMBER($,#2,#1,(#@16,#@19),'B@',$,LAENGEN_TYP(BEAM),$,$,$);
#@21=MEMBER($,#3,#1,(#@19),'P@',$,LAENGEN_TYP(PLATE),$,$,$);
#@22=MEMBER_LOCATION('',$,'',#@20,$,'A@',$,#4,#5,#6,.M.,0.,$,$,$,$,$,$);
#@23=VERTEX($,BEAM,0.,150.,$);#@24=VERTEX($,BEAM,0.,0.,$);#@25=VERTEX($,BEAM,-1.,0.,$);
#@26=MEMBER_LOCATION('',$,'',#@21,#@22,$,$,#@23,#@24,#@25,.PY.,0.,$,$,$,$,$,$);
#@27=CONNECTION_ELEMENT_LOCATION($,#@23,#@24,#@25,#7,#9,$);
#@28=CONNECTION('',$,'',$,$,(#@22,#@26),(#@27),$,.SHOP.);
)";

struct Bar {
  struct Segment {
    int bend_deg = 0;  // before it
    double length_mm = 0;
  };

  unsigned long pieces = 0;
  unsigned long diameter_mm = 0;
  std::vector<Segment> segments;
};

// The first leg's length makes each bar different.
Bar next_bar(std::mt19937& random, int index, int count) {
  Bar bar{1 + random() % 20, 6 + 2 * (random() % 4), {{0, 150 + 1000.0 * index / count}}};
  for (auto more = random() % 6; more > 0; --more)
    bar.segments.push_back(
        {std::array{90, 90, -90, 45, 135}[random() % 5], 150.0 + static_cast<double>(random() % 600)});
  return bar;
}

// From the texts of the examples B1 and K12, in either format.
void write_parts(const fs::path& folder, int parts, const std::string& beam, const std::string& plate,
                 const std::string& extension) {
  for (int index = 0; index < parts / 2; ++index) {
    const std::string beam_mark = "B" + std::to_string(index);
    const std::string plate_mark = "P" + std::to_string(index);
    const int length_mm = 3000 + 6000 * index / parts;
    std::ofstream(folder / (beam_mark + extension))
        << absl::StrReplaceAll(beam, {{"B1", beam_mark},
                                      {"4200", std::to_string(length_mm)},
                                      {"4160", std::to_string(length_mm - 40)},
                                      {"4120", std::to_string(length_mm - 80)},
                                      {"4110", std::to_string(length_mm - 90)}});
    std::ofstream(folder / (plate_mark + extension))
        << absl::StrReplaceAll(plate, {{"K12", plate_mark}, {"140", std::to_string(140 + 2000 * index / parts)}});
  }
}

std::string example(const std::string& name) { return read_whole(kSteelExamples + name); }

std::string example_as_xnc(const std::string& name, const fs::path& scratch) {
  run({program("steelpost"), "convert", kSteelExamples + name, scratch / "example.xnc"}, scratch / "log");
  return read_whole(scratch / "example.xnc");
}

}  // namespace

// Laid out as exporters do.
fs::path write_pxml(const fs::path& folder, int bars) {
  std::mt19937 random(1);
  std::ofstream file(folder / "bars.pxml");
  file << "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<PXML_Document "
          "xmlns=\"http://progress-m.com/ProgressXML/Version1\">\n"
          "  <Order>\n    <Product>\n      <PieceCount>1</PieceCount>\n      <Slab>\n        <Steel Type=\"none\">\n";
  for (int index = 0; index < bars; ++index) {
    const Bar bar = next_bar(random, index, bars);
    file << absl::StrFormat(
        "          <Bar GlobalID=\"%d\">\n            <SteelQuality>B500B</SteelQuality>\n"
        "            <PieceCount>%d</PieceCount>\n            <Diameter>%d</Diameter>\n",
        index, bar.pieces, bar.diameter_mm);
    for (const Bar::Segment& segment : bar.segments) {
      file << "            <Segment Type=\"normal\">\n";
      if (segment.bend_deg != 0) file << "              <BendY>" << segment.bend_deg << "</BendY>\n";
      file << absl::StrFormat("              <L>%.2f</L>\n            </Segment>\n", segment.length_mm);
    }
    file << "          </Bar>\n";
  }
  file << "        </Steel>\n      </Slab>\n    </Product>\n  </Order>\n</PXML_Document>\n";
  return folder / "bars.pxml";
}

void write_bvbs(const fs::path& folder, int bars) {
  std::mt19937 random(1);
  std::ofstream file(folder / "bars.abs");
  for (int index = 0; index < bars; ++index) {
    const Bar bar = next_bar(random, index, bars);
    std::string shape;
    double length_mm = 0;
    for (const Bar::Segment& segment : bar.segments) {
      if (segment.bend_deg != 0) absl::StrAppendFormat(&shape, "w%d@", segment.bend_deg);
      absl::StrAppendFormat(&shape, "l%.2f@", segment.length_mm + 20);
      length_mm += segment.length_mm + 20;
    }
    file << postproc::bvbs::with_checksum(absl::StrFormat("BF2D@Hj1@r1@i@p%d@l%.0f@n%d@e@d%d@gB500B@s%d@v@G%sw0@",
                                                          index, length_mm, bar.pieces, bar.diameter_mm,
                                                          4 * bar.diameter_mm, shape))
         << "\r\n";
  }
}

void write_unitechnik(const fs::path& folder, int bars) {
  std::mt19937 random(1);
  for (int element = 0; element < bars / kBarsInElement; ++element) {
    std::ofstream file(folder / absl::StrFormat("W-%d.uni", element));
    file << absl::StrFormat(kElement, element, kBarsInElement);
    for (int index = 0; index < kBarsInElement; ++index) {
      const Bar bar = next_bar(random, index, kBarsInElement);
      file << absl::StrFormat("%03d 000 4 B500B      %05d %03d %05d +00000 +00050 +00000 +000            0\n",
                              index + 1, bar.pieces, bar.diameter_mm, 600 + random() % 5000);
      if (index % 2 == 0) {
        file << "000 000 000 00000 00000 00030 000\n";
      } else {
        file << absl::StrFormat("000 %03d 001 00000 00000 00030 001\n", 4 * bar.diameter_mm)
             << absl::StrFormat("001 %05d 00000 00000 00000 000 001 00150 00000 00000 00000 000 +000\n", 150 + index);
      }
    }
    file << "END\nEND SLABDATE\nEND HEADER__\n";
  }
}

void write_nc(const fs::path& folder, int parts) {
  write_parts(folder, parts, example("B1.nc1"), example("bracket/K12.nc1"), ".nc1");
}

void write_xnc(const fs::path& folder, int parts) {
  const std::string beam = example_as_xnc("B1.nc1", folder.parent_path());
  write_parts(folder, parts, beam, example_as_xnc("bracket/K12.nc1", folder.parent_path()), ".xnc");
}

void write_xas(const fs::path& folder, int assemblies) {
  for (const std::string name : {"K1.xas", "K10.nc1", "K11.nc1", "K12.nc1"}) {
    const std::string text = example("bracket/" + name);
    for (int index = 0; index < assemblies; ++index) {
      const double share = 1.0 * index / assemblies;
      const std::string mark = absl::StrFormat("A%dK", index);
      std::ofstream(folder / absl::StrReplaceAll(name, {{"K1", mark}}))
          << absl::StrReplaceAll(text, {{"K1", mark},
                                        {" 500.00", absl::StrFormat("%7.2f", 500 + 3000 * share)},
                                        {"70.00     0.00", absl::StrFormat("%.2f     0.00", 70 + 6 * share)},
                                        {"   70.00\n", absl::StrFormat("   %.2f\n", 70 + 6 * share)},
                                        {"55.00", absl::StrFormat("%.2f", 45 + 10 * share)}});
    }
  }
}

void write_pss(const fs::path& folder, int members) {
  std::string unset;
  for (int attribute = 5; attribute <= 50; ++attribute) unset += ",$";
  std::ofstream file(folder / "model.stp");
  file << absl::StrReplaceAll(kCommon, {{"REST", unset}});
  for (int index = 1; index <= members / 2; ++index) {
    const double share = 2.0 * index / members;
    file << absl::StrReplaceAll(kAssembly, {{"@", std::to_string(index)},
                                            {"BEAM", absl::StrFormat("%.2f", 2000 + 4000 * share)},
                                            {"PLATE", absl::StrFormat("%.2f", 310 + 100 * share)}});
  }
  file << "ENDSEC;END-ISO-10303-21;\n";
}

}  // namespace steelpost::bench
