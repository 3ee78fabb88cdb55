<?xml version="1.0" encoding="utf-8"?>
<!-- An event tree. The sprinklers and the foam both need the water main, so the two branches
     are not independent. -->
<opsa-mef>
  <define-initiating-event name="fire" event-tree="response"/>
  <define-event-tree name="response">
    <define-functional-event name="sprinklers"/>
    <define-functional-event name="foam"/>
    <define-sequence name="put-out"/>
    <define-sequence name="damage"/>
    <define-sequence name="tank-lost"/>
    <initial-state>
      <fork functional-event="sprinklers">
        <path state="work">
          <collect-formula><not><gate name="no-sprinklers"/></not></collect-formula>
          <sequence name="put-out"/>
        </path>
        <path state="fail">
          <collect-formula><gate name="no-sprinklers"/></collect-formula>
          <fork functional-event="foam">
            <path state="works">
              <collect-formula><not><gate name="no-foam"/></not></collect-formula>
              <sequence name="damage"/>
            </path>
            <path state="fails">
              <collect-formula><gate name="no-foam"/></collect-formula>
              <sequence name="tank-lost"/>
            </path>
          </fork>
        </path>
      </fork>
    </initial-state>
  </define-event-tree>
  <define-fault-tree name="protection">
    <define-gate name="no-sprinklers">
      <or><basic-event name="water-main"/><basic-event name="detector"/></or>
    </define-gate>
    <define-gate name="no-foam">
      <or><basic-event name="water-main"/><basic-event name="crew"/></or>
    </define-gate>
  </define-fault-tree>
  <model-data>
    <define-basic-event name="water-main"><float value="0.001"/></define-basic-event>
    <define-basic-event name="detector"><float value="0.02"/></define-basic-event>
    <define-basic-event name="crew"><float value="0.1"/></define-basic-event>
  </model-data>
</opsa-mef>
