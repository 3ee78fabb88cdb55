<?xml version="1.0" encoding="UTF-8"?>
<!-- A made-up report on tank-fire.xml, in SCRAM's form. It multiplies the probabilities of the
     branches, as if they were independent. -->
<report>
  <information>
    <calculated-quantity name="Probability Analysis" approximation="none">
      <calculation-method name="Binary Decision Diagram">
        <limits><mission-time>8760</mission-time></limits>
      </calculation-method>
    </calculated-quantity>
  </information>
  <results>
    <initiating-event name="fire" sequences="3">
      <sequence name="put-out" value="0.97902"/>
      <sequence name="damage" value="0.0188631"/>
      <sequence name="tank-lost" value="0.00211688"/>
    </initiating-event>
  </results>
</report>
