#include "postproc/formats/stock/stock.hpp"

#include "tests/support/check.hpp"
#include "tests/support/orders.hpp"
#include "tests/support/process.hpp"

namespace steelpost::test {
namespace {

// Its rows, and then its warnings and errors.
std::string read(const std::string& text) {
  postproc::Order order;
  std::string all;
  for (const drivers::StockRow& row : postproc::read_stock("stock.csv", text, order).rows) {
    all += drivers::sentence({row.count, " ", row.material, " ", row.length.mm, "/", row.width.mm, " ", row.heat,
                              row.is_remnant ? " rest;" : ";"});
  }
  for (const postproc::Finding& finding : order.findings) {
    if (finding.severity >= postproc::Severity::warning)
      all += drivers::sentence({finding.code, " ", finding.line, ": ", finding.message});
  }
  return all;
}

TEST_CASE("a stock file is read as spreadsheets save it") {
  for (const std::string text :
       {"section,grade,length_mm,count,heat,remnant\nIPE200,S235,12000.5,2,007,yes\n",
        "\uFEFFsep=;\r\nLager;;\r\n\r\nSt\u00FCck;Profil;G\u00FCte;L\u00E4nge [mm];Charge;Rest\r\n"
        "2;IPE200;S235;12.000,5;007;x\r\n;;;;;\r\nSumme;2\r\n",
        "Profil;G\xFCte;L\xE4nge (m);Anzahl;Schmelze;Art\nIPE200;S235;12,0005;2,0;'007;Rest\n",
        "Qty\tMaterial\tLENGTH\tHeat No.\tType\tBay\n2\tIPE200 S235\t12 000.5 mm\t=\"007\"\tOffcut\t3",
        "\"Size\",\"Material\",\"Length\",\"Note\",\"Pcs\",\"Cast\",\"Offcut\"\n"
        " IPE200 , S235,\"12,000.5\",\"a \"\"b\"\",\nc\",2,007,TRUE,,\n"}) {
    CAPTURE(text);
    CHECK(read(text) == "2 IPE200 S235 12,000.5/0 007 rest;");
  }
  CHECK(read("section,length\n,[ft]\nW8X21,40") == "1 W8X21 12,192/0 ;");
  CHECK(read("profile;length\nW8X21;40'\nW8X21;12.000\nW8X21;6 m") ==
        "1 W8X21 12,192/0 ;1 W8X21 12,000/0 ;1 W8X21 6,000/0 ;");
  CHECK(read("section,grade,thickness,diameter,length,width\n,S235,10,,3000,1500\nBl 12.5,S235,-,,3000,1500\n"
             "FL100x8,S235,,,6000,0\n,B500B,,20,12000,") ==
        "1 PL10 S235 3,000/1,500 ;1 PL12.5 S235 3,000/1,500 ;1 PL8 S235 6,000/100 ;1 20 mm B500B 12,000/0 ;");
}

TEST_CASE("what cannot be read of a stock file is said with its line and cause") {
  const std::vector<std::pair<std::string, std::string>> rows{
      {"IPE200,long,1", "has \"long\" under \"length\", which is no number"},
      {"IPE200,12,1", "not between 101 and 100,000 mm"},
      {"IPE200,6000,1.000", "may be 1 or 1,000"},
      {"IPE200,6000,1.5", "no whole number"},
      {"IPE200,6000,-1", "not between 0 and"},
      {"IPE200,6,000,1", "4 cells under 3 headings"},
      {",6000,1", "names no section"},
      {"PL10,6000,1", "without a width"},
      {"\"IPE200,6000,1", "never closed"}};
  for (const auto& [row, cause] : rows) {
    const std::string result = read("section,length,count\nU100,6000,3\n" + row + "\n");
    CAPTURE(result);
    CHECK(result.starts_with("3 U100 6,000/0 ;BadStock 3: "));
    CHECK(has(result, cause));
  }
  CHECK(has(read(""), "no line of headings"));
  CHECK(has(read("PK\3\4"), "workbook"));
  CHECK(has(read("section,length,length_mm\n"), "means the same"));
  CHECK(has(read("section,length,howmany\nU100,6000,3"), "each row is one piece"));
  CHECK(has(read("id,section,length\nA,U100,6000\nA,U100,6000"), "Repeated 3"));
}

TEST_CASE("--stock is planned with, reported on, and left as it is") {
  const Scratch folder;
  const std::string stock =
      "id,section,grade,length,count,heat,remnant\n<R1>,ipe 200,s 235,3400,1,H7,yes\nS1,IPE200,S355,6000,1,,\n";
  folder.write("stock.csv", stock);
  folder.write("a.nc1", nc({.length_mm = 2000, .count = 3}));
  const Finished run = folder.run("steelpost run a.nc1 --stock stock.csv");
  CHECK(run.status == 0);
  CHECK(has(run.out, "Stock bars    6 m, and no plan takes less\nRemnants      1 used, 2 left\n"));
  CHECK(has(run.err, "stock.csv:3: hint: No item is cut from the bars of \"IPE200 S355\""));
  CHECK(has(run.err, "the plan takes 1 × 6,000 mm"));
  CHECK(folder.read("stock.csv") == stock);
  // 3,400 - 10 - 2,002.5
  const std::string json = folder.read("out/report.json");
  CHECK(has(json, "\"remnant_mm\":1387"));
  CHECK(has(json, "\"lower_bound_mm\":6000"));
  CHECK(has(folder.read("out/report.html"), "remnant &lt;R1&gt;<br>heat H7"));
  CHECK(has(folder.run("steelpost dump out/beam-line-0001.job").out, "IPE200 S235 [<R1>, heat H7]"));
  CHECK(folder.run("steelpost post a.nc1 --stock none.csv").status == 2);

  folder.write("hand.toml", "[[machine]]\nkind = 'workbench'\n");
  CHECK(folder.run("steelpost post a.nc1 --stock stock.csv --plant hand.toml").status == 0);
  CHECK(has(folder.read("out/saw-list.html"), "remnant &lt;R1&gt;<br>heat H7"));
}

TEST_CASE("a job that fails takes no stock, leaves no plan, and leaves its cage incomplete") {
  // A shear line's job can ask for 1,000 different bars, and this one would need more.
  std::string bars;
  std::string stock = "section,grade,length\n";
  std::string lengths;
  for (int mm = 6001; mm <= 7000; ++mm) {
    bars += bar(20, {{0, static_cast<double>(mm)}}, "", 2);
    stock += "20 mm,B500B," + std::to_string(mm) + "\n";
    lengths += std::to_string(mm) + ",";
  }
  const Scratch folder;
  folder.write("stock.csv", stock);
  folder.write("a.pxml", pxml(bars, "cage"));
  folder.write("p.toml", "[[machine]]\nkind = 'bar-bender'\nstock_lengths_mm = [" + lengths + "]\n");
  const Finished run = folder.run("steelpost post a.pxml --plant p.toml --stock stock.csv --no-optimise --json");
  CHECK(run.status == 1);
  CHECK(has(run.out, "JobFailed"));
  CHECK(has(run.out, "CageIncomplete"));
  for (const char* word : {"cutting_plans", "stock_taken", "scrap_mm", "StockShort"}) CHECK(!has(run.out, word));
}

}  // namespace
}  // namespace steelpost::test
