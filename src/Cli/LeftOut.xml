<!--
  The sensor bindings return UnitsNet's quantities, whose ToString would bring all of its 120 kinds into the native program.
  Only their values are read here. packaging/compare-native runs every sensor in the native build.
-->
<linker>
  <assembly fullname="UnitsNet">
    <type fullname="UnitsNet.UnitsNetSetup">
      <method signature="System.Void .cctor()" body="remove" />
    </type>
    <type fullname="UnitsNet.Quantity">
      <method signature="System.Void .cctor()" body="remove" />
    </type>
  </assembly>
</linker>
