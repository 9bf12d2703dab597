"""The page's tests again, in Firefox."""

import unittest

import test_page
import test_page_choices
import test_page_features
import test_page_handling
import test_page_saving
from firefox import Firefox, find_firefox
from programs import SANITIZED


@unittest.skipUnless(find_firefox(), "firefox-esr or python3-websocket is not installed")
@unittest.skipIf(SANITIZED, "the tests in Chromium have run the same programs")
class InFirefox(test_page.Page, test_page_choices.Choices, test_page_features.Features,
                test_page_handling.Handling, test_page_saving.Saving):
    @classmethod
    def setUpClass(cls):
        cls.browser = Firefox()
        cls.addClassCleanup(cls.browser.close)
