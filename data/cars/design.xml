<!-- The meta-level of the car company in "Optimizing Queries Using a Meta-level Database": a car model as designed. -->
<part id="o1" name="01_model_M1" category="car">
  <part id="o2" category="car_body"><prop id="o5" name="color"/></part>
  <part id="o3" category="engine"><prop id="o6" name="engine_id"/></part>
  <part id="o4" category="interior"><prop id="o7" name="material"/></part>
</part>
