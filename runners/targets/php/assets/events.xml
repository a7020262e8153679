<?xml version="1.0" encoding="UTF-8"?>
<phpunit cacheResult="false" beStrictAboutTestsThatDoNotTestAnything="false">
  <extensions>
    <bootstrap class="KSTest\EventRunner"/>
  </extensions>
</phpunit>
