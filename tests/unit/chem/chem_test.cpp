// Expected values are calculated by hand from the definitions, unless a source is named.
#include <mixtura/chem/descriptors.h>
#include <mixtura/chem/ion.h>
#include <support/support.h>

#include <cmath>
#include <map>

namespace mixtura {
namespace {

Composition atomsOf(std::string_view formula) {
  return Composition::of(Formula::parse(formula));
}

TEST(Nuclides, AbundancesSumToOneAndTheMainIsotopeLeads) {
  std::map<std::string_view, double> sums;
  for (const Nuclide& nuclide : nuclides()) {
    sums[nuclide.symbol] += nuclide.abundance;
    EXPECT_GE(nuclides()[nuclideId(nuclide.symbol)].abundance, nuclide.abundance);
    EXPECT_NEAR(nuclide.mass, nuclide.mass_number, 0.11);
  }
  for (const auto& [symbol, sum] : sums) EXPECT_NEAR(sum, 1, 1e-4) << symbol;
}

TEST(Nuclides, AreFoundByName) {
  EXPECT_EQ(nuclides()[nuclideId("13C")].mass, 13.00335483507);
  EXPECT_EQ(nuclideName(nuclideId("56Fe")), "Fe");
  EXPECT_EQ(nuclideName(nuclideId("D")), "2H");
  EXPECT_EQ(mainIsotope(nuclideId("37Cl")), nuclideId("Cl"));
  EXPECT_TRUE(test::fails([] { nuclideId("Xx"); }, Fault::IllegalParameter, "'Xx'"));
  EXPECT_FALSE(findNuclide("14C"));
}

TEST(Formula, IsWrittenInHillOrder) {
  const std::map<std::string, std::string> expected = {{"C7 H6 O5", "C7H6O5"},
                                                       {"Si(CH3)2O", "C2H6OSi"},
                                                       {"NaCl", "ClNa"},
                                                       {"NH4Cl", "ClH4N"},
                                                       {"C5 H12 O6 13C1", "C5[13C]H12O6"},
                                                       {"BrCH2Cl", "CH2BrCl"},
                                                       {"CD3OH", "CH[2H]3O"},
                                                       {"C2H4N0", "C2H4"}};
  for (const auto& [text, hill] : expected) {
    EXPECT_EQ(Formula::parse(text).toString(), hill);
    EXPECT_EQ(Formula::parse(hill), Formula::parse(text));
  }
}

TEST(Formula, RefusesOtherText) {
  for (const char* text : {"", "PEG", "c2h4", "44", "C2H4)", "(CH2", "C99999999999", "((C999)999)999", "C-1"}) {
    EXPECT_FALSE(Formula::tryParse(text)) << text;
  }
}

TEST(Formula, CountsHeavyIsotopesWithTheirElement) {
  const Formula glucose = Formula::parse("C5[13C]H12O6");
  EXPECT_EQ(glucose.count("C"), 6);
  EXPECT_EQ(glucose.count(nuclideId("C")), 5);
  EXPECT_EQ(glucose.nominalMass(), 181);
  EXPECT_NEAR(glucose.monoisotopic().mass(), 180.0633881, 1e-7);
}

TEST(Ion, GivesTheMzOfGlucoseIons) {
  const std::map<std::string, double> expected = {
      {"[M-H]-", 179.056112},  {"[M+H]+", 181.070665},     {"[M]+", 180.062840},
      {"[M+Na]+", 203.052609}, {"[M+NH4]+", 198.097214},   {"[M+HCOO]-", 225.061591},
      {"[M-2H]2-", 89.024418}, {"[M+H-H2O]+", 163.060100}, {"[M]", 180.063388}};
  for (const auto& [name, mz] : expected) {
    EXPECT_NEAR(Ion::parse(name).mz(180.0633881), mz, 1e-6) << name;
    EXPECT_NEAR(Ion::parse(name).neutralMass(mz), 180.0633881, 2e-6) << name;
  }
  EXPECT_EQ(Ion::standard(Polarity::Negative).shift, -kProtonMass);
}

TEST(Ion, CountsTheMoleculesOfADimer) {
  const Ion dimer = Ion::parse("[2M+H]+");
  EXPECT_DOUBLE_EQ(dimer.mz(100), 201.00727646688);
  EXPECT_DOUBLE_EQ(dimer.neutralMass(201.00727646688), 100);
}

TEST(Ion, RefusesOtherText) {
  for (const char* text : {"", "M+H", "[M+H]", "[M+]+", "[M+Xx]+", "[M+H]0+", "[M+H]++", "[0M+H]+", "[2M]", "[MH]+"}) {
    EXPECT_TRUE(test::fails([&] { Ion::parse(text); }, Fault::IllegalParameter, "not an ion type")) << text;
  }
}

TEST(Descriptors, DoubleBondEquivalents) {
  EXPECT_EQ(dbe(atomsOf("C7H6O5")), 5);
  EXPECT_EQ(dbe(atomsOf("C5H5N")), 4);
  EXPECT_EQ(dbe(atomsOf("C6H4Cl2")), 4);
  EXPECT_EQ(dbe(atomsOf("C8H24O4Si4")), 1);
  EXPECT_EQ(dbe(atomsOf("C2H3NaO2")), 1);
}

TEST(Descriptors, AromaticityIndices) {
  EXPECT_DOUBLE_EQ(aromaticityIndex(atomsOf("C6H6")), 4.0 / 6);
  EXPECT_DOUBLE_EQ(aromaticityIndex(atomsOf("C7H6O2")), 3.0 / 5);
  EXPECT_DOUBLE_EQ(modifiedAromaticityIndex(atomsOf("C7H6O2")), 4.0 / 6);
  EXPECT_TRUE(std::isnan(aromaticityIndex(atomsOf("C6H12O6"))));
}

TEST(Descriptors, OxidationStateOfCarbon) {
  EXPECT_EQ(nosc(atomsOf("CH4")), -4);
  EXPECT_EQ(nosc(atomsOf("C2H5NO2")), 1);
  EXPECT_EQ(nosc(atomsOf("CCl4")), 4);
  EXPECT_DOUBLE_EQ(gibbsEnergyOfOxidation(-4), 174.3);
}

TEST(Descriptors, HomologuesShareKendrickMassDefectAndZStar) {
  EXPECT_NEAR(kendrickMassDefect(Formula::parse("C11H22O3").mass(), 202), 0.06884, 1e-5);
  EXPECT_NEAR(kendrickMassDefect(Formula::parse("C14H28O3").mass(), 244), 0.06884, 1e-5);
  EXPECT_EQ(zStar(202), -8);
  EXPECT_EQ(zStar(244), -8);
}

TEST(Descriptors, ClassesIgnoreIsotopes) {
  EXPECT_EQ(heteroatomClass(Formula::parse("C9H11NO4[34S]")), "N1O4S1");
  EXPECT_EQ(heteroatomClass(Formula::parse("C5[13C]H6")), "HC");
  EXPECT_EQ(elementGroup(Formula::parse("C9H11NO4S")), "CHNOS");
}

}  // namespace
}  // namespace mixtura
