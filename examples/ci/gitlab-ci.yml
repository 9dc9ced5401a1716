# A nightly run in three shards, for GitLab. Each runner tagged "modem-rig" has the tool installed and its rig file in
# /etc/testbench, and carries a unit of the same model and firmware.
stages: [test, report]

shard:
  stage: test
  tags: [modem-rig]
  parallel: 3
  script:
    - testbench run --rig /etc/testbench/benchrig.json --seed "$CI_PIPELINE_IID"
      --shard "$CI_NODE_INDEX/$CI_NODE_TOTAL" --out "shards/$CI_NODE_INDEX"
  # The merged run gives the verdict; it refuses if a shard is missing.
  allow_failure: true
  artifacts: { when: always, paths: [shards/] }

merge:
  stage: report
  tags: [modem-rig]
  script:
    - testbench merge shards/* --out nightly --certify
  artifacts:
    when: always
    paths: [nightly/]
    reports: { junit: nightly/junit.xml }
