<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="TCM codec, serial 0007" tests="28" failures="4" errors="0" time="2.368">
  <testsuite name="psk-tcm (simulated)" tests="28" failures="4" errors="0" time="2.368" skipped="18" timestamp="2026-12-21T16:03:42">
    <properties>
      <property name="Run" value="20261221-160342-0073a25f" />
      <property name="Verdict" value="fail" />
      <property name="Started" value="2026-12-21 16:03:42 UTC" />
      <property name="Finished" value="2026-12-21 16:03:44 UTC" />
      <property name="Seed" value="1" />
      <property name="TestBench" value="0.1.0+9599c3fd71b058efebf1df178f1e09a73966eaff" />
      <property name="Rig" value="rig.json" />
      <property name="Decision rule" value="guard band (w = U)" />
      <property name="Device" value="TCM codec" />
      <property name="Device serial" value="0007" />
      <property name="Device firmware" value="1.4" />
      <property name="Lab" value="Prüflabor Bench 2" />
      <property name="Lab address" value="Example address" />
      <property name="Customer" value="Example customer" />
      <property name="Equipment model" value="simulated (simulated): TestBench simulator: reference modems with the fault hard-decisions; due 2027-03-31" />
      <property name="Caveat" value="Simulated device: this run certifies no hardware." />
      <property name="Caveat" value="The fault &quot;hard-decisions&quot; was injected on purpose." />
      <property name="Caveat" value="Filtered: only the scenarios selected by --tags @PTC-01 or @PTC-02 or @PTC-03 or @PTC-09 ran." />
      <property name="Caveat" value="Partly tested: of 14 requirements, 11 were not tested (PTC-03, PTC-04, PTC-05, PTC-06, PTC-07, PTC-08 and 5 more)." />
    </properties>
    <testcase classname="psk-tcm.PTC-09" name="The bit error rate is that of a soft-decision decoder [M=8, Eb/N0=4.5, limit=8e-3, same rate=QPSK]" time="0.499">
      <failure type="fail" message="bit error rate: 0.08466, limit ≤ 8e-3, margin -0.0767, uncertainty 0.0765 to 0.0966 (sequential test, risk 5 % each side, bursts of up to 236 errors); 67552 errors in 797952 bits; first differing bit: 2242">bit error rate: 0.08466, limit ≤ 8e-3, margin -0.0767, uncertainty 0.0765 to 0.0966 (sequential test, risk 5 % each side, bursts of up to 236 errors); 67552 errors in 797952 bits; first differing bit: 2242
Features/PskTcm/ErrorRate.feature:21
Repeat: testbench run psk-tcm --scenario d47e4dada945 --seed 1 --rig rig.json</failure>
      <system-out>bit error rate: 0.08466, limit ≤ 8e-3, margin -0.0767, uncertainty 0.0765 to 0.0966 (sequential test, risk 5 % each side, bursts of up to 236 errors); 67552 errors in 797952 bits; first differing bit: 2242</system-out>
    </testcase>
    <testcase classname="psk-tcm.PTC-09" name="The bit error rate is that of a soft-decision decoder [M=8, Eb/N0=5, limit=2.2e-3, same rate=QPSK]" time="0.499">
      <failure type="fail" message="bit error rate: 0.03891, limit ≤ 2.2e-3, margin -0.0367, uncertainty 0.0346 to 0.0446 (sequential test, risk 5 % each side, bursts of up to 166 errors); 31052 errors in 797952 bits; first differing bit: 2199">bit error rate: 0.03891, limit ≤ 2.2e-3, margin -0.0367, uncertainty 0.0346 to 0.0446 (sequential test, risk 5 % each side, bursts of up to 166 errors); 31052 errors in 797952 bits; first differing bit: 2199
Features/PskTcm/ErrorRate.feature:22
Repeat: testbench run psk-tcm --scenario bd116f08009d --seed 1 --rig rig.json</failure>
      <system-out>bit error rate: 0.03891, limit ≤ 2.2e-3, margin -0.0367, uncertainty 0.0346 to 0.0446 (sequential test, risk 5 % each side, bursts of up to 166 errors); 31052 errors in 797952 bits; first differing bit: 2199</system-out>
    </testcase>
    <testcase classname="psk-tcm.PTC-09" name="The bit error rate is that of a soft-decision decoder [M=16, Eb/N0=8, limit=9e-3, same rate=8-PSK]" time="0.783">
      <failure type="fail" message="bit error rate: 0.1344, limit ≤ 9e-3, margin -0.125, uncertainty 0.126 to 0.143 (sequential test, risk 5 % each side, bursts of up to 64 errors); 160907 errors in 1196928 bits; first differing bit: 3414">bit error rate: 0.1344, limit ≤ 9e-3, margin -0.125, uncertainty 0.126 to 0.143 (sequential test, risk 5 % each side, bursts of up to 64 errors); 160907 errors in 1196928 bits; first differing bit: 3414
Features/PskTcm/ErrorRate.feature:23
Repeat: testbench run psk-tcm --scenario 9fa7f4c8766c --seed 1 --rig rig.json</failure>
      <system-out>bit error rate: 0.1344, limit ≤ 9e-3, margin -0.125, uncertainty 0.126 to 0.143 (sequential test, risk 5 % each side, bursts of up to 64 errors); 160907 errors in 1196928 bits; first differing bit: 3414</system-out>
    </testcase>
    <testcase classname="psk-tcm.PTC-09" name="The bit error rate is that of a soft-decision decoder [M=16, Eb/N0=8.5, limit=2.2e-3, same rate=8-PSK]" time="0.278">
      <failure type="fail" message="bit error rate: 0.07659, limit ≤ 2.2e-3, margin -0.0744, uncertainty 0.0701 to 0.0863 (sequential test, risk 5 % each side, bursts of up to 309 errors); 91668 errors in 1196928 bits; first differing bit: 3419">bit error rate: 0.07659, limit ≤ 2.2e-3, margin -0.0744, uncertainty 0.0701 to 0.0863 (sequential test, risk 5 % each side, bursts of up to 309 errors); 91668 errors in 1196928 bits; first differing bit: 3419
Features/PskTcm/ErrorRate.feature:24
Repeat: testbench run psk-tcm --scenario 05099a9f0b36 --seed 1 --rig rig.json</failure>
      <system-out>bit error rate: 0.07659, limit ≤ 2.2e-3, margin -0.0744, uncertainty 0.0701 to 0.0863 (sequential test, risk 5 % each side, bursts of up to 309 errors); 91668 errors in 1196928 bits; first differing bit: 3419</system-out>
    </testcase>
    <testcase classname="psk-tcm.PTC-01" name="Each label maps to its phase on the unit circle [M=8]" time="0.103">
      <system-out>phase error: 0°, limit ≤ 0.1°, margin +0.1°; worst label: 0000
magnitude: 1, limit 0.999 to 1.001, margin +1e-3; worst label: 0001</system-out>
    </testcase>
    <testcase classname="psk-tcm.PTC-01" name="Each label maps to its phase on the unit circle [M=16]" time="0.006">
      <system-out>phase error: 0°, limit ≤ 0.1°, margin +0.1°; worst label: 0000
magnitude: 1, limit 0.999 to 1.001, margin +1e-3; worst label: 0011</system-out>
    </testcase>
    <testcase classname="psk-tcm.PTC-02" name="The encoder gives the known labels for a fixed word [M=8]" time="0.028">
      <system-out>differing symbols: 0 symbols, limit ≤ 0 symbols, margin 0 symbols</system-out>
    </testcase>
    <testcase classname="psk-tcm.PTC-02" name="The encoder gives the known labels for a fixed word [M=16]" time="0.003">
      <system-out>differing symbols: 0 symbols, limit ≤ 0 symbols, margin 0 symbols</system-out>
    </testcase>
    <testcase classname="psk-tcm.PTC-02" name="The encoder agrees with the reference on random data [M=8]" time="0.013">
      <system-out>differing symbols: 0 symbols, limit ≤ 0 symbols, margin 0 symbols</system-out>
    </testcase>
    <testcase classname="psk-tcm.PTC-02" name="The encoder agrees with the reference on random data [M=16]" time="0.002">
      <system-out>differing symbols: 0 symbols, limit ≤ 0 symbols, margin 0 symbols</system-out>
    </testcase>
    <testcase classname="psk-tcm.PTC-03" name="The sector detector follows the rotation table, whatever the amplitude [M=8, table=table1-8psk-rotation.csv, offset=4.5, gain=0.1]" time="0.120">
      <skipped message="the rig binds no equipment to psk-tcm/sector" />
      <system-out></system-out>
    </testcase>
    <testcase classname="psk-tcm.PTC-03" name="The sector detector follows the rotation table, whatever the amplitude [M=8, table=table1-8psk-rotation.csv, offset=4.5, gain=1]" time="0.003">
      <skipped message="the rig binds no equipment to psk-tcm/sector" />
      <system-out></system-out>
    </testcase>
    <testcase classname="psk-tcm.PTC-03" name="The sector detector follows the rotation table, whatever the amplitude [M=8, table=table1-8psk-rotation.csv, offset=4.5, gain=10]" time="0.006">
      <skipped message="the rig binds no equipment to psk-tcm/sector" />
      <system-out></system-out>
    </testcase>
    <testcase classname="psk-tcm.PTC-03" name="The sector detector follows the rotation table, whatever the amplitude [M=8, table=table1-8psk-rotation.csv, offset=22.5, gain=0.1]" time="0.003">
      <skipped message="the rig binds no equipment to psk-tcm/sector" />
      <system-out></system-out>
    </testcase>
    <testcase classname="psk-tcm.PTC-03" name="The sector detector follows the rotation table, whatever the amplitude [M=8, table=table1-8psk-rotation.csv, offset=22.5, gain=1]" time="0.007">
      <skipped message="the rig binds no equipment to psk-tcm/sector" />
      <system-out></system-out>
    </testcase>
    <testcase classname="psk-tcm.PTC-03" name="The sector detector follows the rotation table, whatever the amplitude [M=8, table=table1-8psk-rotation.csv, offset=22.5, gain=10]" time="0.002">
      <skipped message="the rig binds no equipment to psk-tcm/sector" />
      <system-out></system-out>
    </testcase>
    <testcase classname="psk-tcm.PTC-03" name="The sector detector follows the rotation table, whatever the amplitude [M=8, table=table1-8psk-rotation.csv, offset=40.5, gain=0.1]" time="0.001">
      <skipped message="the rig binds no equipment to psk-tcm/sector" />
      <system-out></system-out>
    </testcase>
    <testcase classname="psk-tcm.PTC-03" name="The sector detector follows the rotation table, whatever the amplitude [M=8, table=table1-8psk-rotation.csv, offset=40.5, gain=1]" time="0.001">
      <skipped message="the rig binds no equipment to psk-tcm/sector" />
      <system-out></system-out>
    </testcase>
    <testcase classname="psk-tcm.PTC-03" name="The sector detector follows the rotation table, whatever the amplitude [M=8, table=table1-8psk-rotation.csv, offset=40.5, gain=10]" time="0.001">
      <skipped message="the rig binds no equipment to psk-tcm/sector" />
      <system-out></system-out>
    </testcase>
    <testcase classname="psk-tcm.PTC-03" name="The sector detector follows the rotation table, whatever the amplitude [M=16, table=table2-16psk-rotation.csv, offset=2.25, gain=0.1]" time="0.001">
      <skipped message="the rig binds no equipment to psk-tcm/sector" />
      <system-out></system-out>
    </testcase>
    <testcase classname="psk-tcm.PTC-03" name="The sector detector follows the rotation table, whatever the amplitude [M=16, table=table2-16psk-rotation.csv, offset=2.25, gain=1]" time="0.001">
      <skipped message="the rig binds no equipment to psk-tcm/sector" />
      <system-out></system-out>
    </testcase>
    <testcase classname="psk-tcm.PTC-03" name="The sector detector follows the rotation table, whatever the amplitude [M=16, table=table2-16psk-rotation.csv, offset=2.25, gain=10]" time="0.002">
      <skipped message="the rig binds no equipment to psk-tcm/sector" />
      <system-out></system-out>
    </testcase>
    <testcase classname="psk-tcm.PTC-03" name="The sector detector follows the rotation table, whatever the amplitude [M=16, table=table2-16psk-rotation.csv, offset=11.25, gain=0.1]" time="0.001">
      <skipped message="the rig binds no equipment to psk-tcm/sector" />
      <system-out></system-out>
    </testcase>
    <testcase classname="psk-tcm.PTC-03" name="The sector detector follows the rotation table, whatever the amplitude [M=16, table=table2-16psk-rotation.csv, offset=11.25, gain=1]" time="0.001">
      <skipped message="the rig binds no equipment to psk-tcm/sector" />
      <system-out></system-out>
    </testcase>
    <testcase classname="psk-tcm.PTC-03" name="The sector detector follows the rotation table, whatever the amplitude [M=16, table=table2-16psk-rotation.csv, offset=11.25, gain=10]" time="0.001">
      <skipped message="the rig binds no equipment to psk-tcm/sector" />
      <system-out></system-out>
    </testcase>
    <testcase classname="psk-tcm.PTC-03" name="The sector detector follows the rotation table, whatever the amplitude [M=16, table=table2-16psk-rotation.csv, offset=20.25, gain=0.1]" time="0.001">
      <skipped message="the rig binds no equipment to psk-tcm/sector" />
      <system-out></system-out>
    </testcase>
    <testcase classname="psk-tcm.PTC-03" name="The sector detector follows the rotation table, whatever the amplitude [M=16, table=table2-16psk-rotation.csv, offset=20.25, gain=1]" time="0.001">
      <skipped message="the rig binds no equipment to psk-tcm/sector" />
      <system-out></system-out>
    </testcase>
    <testcase classname="psk-tcm.PTC-03" name="The sector detector follows the rotation table, whatever the amplitude [M=16, table=table2-16psk-rotation.csv, offset=20.25, gain=10]" time="0.001">
      <skipped message="the rig binds no equipment to psk-tcm/sector" />
      <system-out></system-out>
    </testcase>
    <system-out>Simulated device: this run certifies no hardware.
The fault "hard-decisions" was injected on purpose.
Filtered: only the scenarios selected by --tags @PTC-01 or @PTC-02 or @PTC-03 or @PTC-09 ran.
Partly tested: of 14 requirements, 11 were not tested (PTC-03, PTC-04, PTC-05, PTC-06, PTC-07, PTC-08 and 5 more).</system-out>
  </testsuite>
</testsuites>
